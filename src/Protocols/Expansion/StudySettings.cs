using Sequential.Statistics;

namespace Sequential.Protocols;

/// <summary>The options that a protocol's designs give one study.</summary>
internal sealed class StudySettings
{
    private readonly ProtocolStudy _study;
    private readonly Dictionary<StudyOption, Setting> _settings = [];

    /// <remarks>
    /// An option for several comparators goes to those to which it applies. A comparator's own is never dropped.
    /// </remarks>
    public StudySettings(Protocol protocol, ProtocolStudy study)
    {
        _study = study;
        var inRisingPrecedence = protocol.Design.Where(Applies)
            .Concat(study.Comparator.Design)
            .Concat(study.Product.Design.Where(Applies))
            .Concat(study.Outcome.Design.Where(Applies));
        foreach (var setting in inRisingPrecedence)
        {
            _settings[setting.Option] = setting;
        }
    }

    public Registration ToRegistration() => StudyOptions.Collect(_settings.Keys, option => _settings[option].Value);

    /// <summary>Restates a problem of the study's registration at the place in the protocol that it comes from.</summary>
    public Problem Locate(Problem problem)
    {
        if (problem.Line is not null)
        {
            return problem;
        }

        var option = StudyOptions.Find(problem.Field.Split('[')[0].Split('.')[^1]);
        return option is not null && _settings.TryGetValue(option, out var setting)
            ? setting.Place.Problem(problem.Message)
            : _study.Outcome.Place.Problem(problem.Message);
    }

    private bool Applies(Setting setting)
    {
        var isHistorical = _study.Comparator.Kind == ComparatorKind.Historical;
        var option = setting.Option;
        if (option == DesignOptions.Ratio || setting.Value is Model.Binomial)
        {
            return !isHistorical;
        }

        // A binomial study's last day waits for late records too.
        var isOfBaseline =
            option.Topic is OptionTopic.Baseline or OptionTopic.Model && option != RegistrationOptions.ReportingDelay;
        return isHistorical || !isOfBaseline;
    }
}
