namespace Sequential.Surveillance;

/// <summary>Gathers what the checks find, leaving out those that the user has overruled.</summary>
/// <param name="allowed">The checks that are overruled.</param>
/// <param name="mostOfAKind">How many warnings of one check are listed. The rest are counted.</param>
public sealed class Concerns(IReadOnlyCollection<DataCheck> allowed, int mostOfAKind = 5)
{
    private readonly List<Warning> _warnings = [];
    private readonly Dictionary<string, int> _counts = [];

    /// <summary>What is surely wrong.</summary>
    public List<Problem> Problems { get; } = [];

    /// <summary>What is only suspicious.</summary>
    public IReadOnlyList<Warning> Warnings =>
    [
        .. _warnings,
        .. from kind in _counts
           where kind.Value > mostOfAKind
           select new Warning(kind.Key, $"The check '{kind.Key}' found {Wording.Count(kind.Value - mostOfAKind, "more case")}."),
    ];

    public static Problem Overrulable(DataCheck check, Problem problem) =>
        problem with { Message = $"{problem.Message} If it is right as it is, give --allow {check.Word()}." };

    public static Problem ToProblem(Warning warning) =>
        new("", warning.Study is null ? warning.Message : $"Study {Text.Quote(warning.Study)}: {warning.Message}")
        {
            Report = warning.Report,
            File = warning.File,
            Line = warning.Line,
            Column = warning.Column,
        };

    /// <summary>The refusal of a strict request, or null if no warning calls for one.</summary>
    /// <remarks>A high count never does, or a scheduled job would stop in the very week of a signal.</remarks>
    public static Refusal? Strictly(IReadOnlyList<Warning> warnings)
    {
        List<Problem> problems = [.. warnings.Where(warning => warning.Check != DataCheck.HighCount.Word()).Select(ToProblem)];
        return problems.Count == 0
            ? null
            : Refusal.Invalid([.. problems, new("strict", "Any warning is refused, so nothing was used.")]);
    }

    public bool Runs(DataCheck check) => !allowed.Contains(check);

    public void Refuse(DataCheck check, Problem problem)
    {
        if (Runs(check))
        {
            Problems.Add(Overrulable(check, problem));
        }
    }

    public void Warn(DataCheck check, Problem concern, string? study = null)
    {
        if (Runs(check))
        {
            var message = Overrulable(check, concern).Message;
            var warning = new Warning(check.Word(), message) { Study = study };
            Add(warning with { Report = concern.Report, Line = concern.Line, Column = concern.Column });
        }
    }

    public void Add(Warning warning)
    {
        _counts[warning.Check] = _counts.GetValueOrDefault(warning.Check) + 1;
        if (_counts[warning.Check] <= mostOfAKind)
        {
            _warnings.Add(warning);
        }
    }
}
