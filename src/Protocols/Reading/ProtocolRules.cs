using static System.FormattableString;

namespace Sequential.Protocols;

/// <summary>What must hold between the parts of a protocol, each of which could be read.</summary>
internal static class ProtocolRules
{
    public static IEnumerable<Problem> Faults(Protocol protocol, Place products)
    {
        if (protocol.Studies.Skip(ProtocolLimits.Studies).Any())
        {
            return [products.Problem(Invariant($"A protocol can have at most {ProtocolLimits.Studies:N0} studies. Split it."))];
        }

        var studies = protocol.Studies.ToList();
        var ofWindows = studies.DistinctBy(study => (study.Outcome.Name, study.Comparator.Kind))
            .Select(study => WindowFault(study) is { } fault ? study.Outcome.Place.Problem(fault) : null);
        var ofNames = studies
            .Select(study => Name.OfStudy(study.Name).Refusal?.Problems[0] is { } fault
                ? study.Outcome.Place.Problem($"The study's name {fault.Message} Use short names, and give titles.")
                : null);
        return ofWindows.OfType<Problem>().Concat(ofNames.OfType<Problem>().Take(1));
    }

    private static string? WindowFault(ProtocolStudy study)
    {
        var comparator = study.Comparator;
        if (comparator.Kind == ComparatorKind.Historical)
        {
            return null;
        }

        if (study.ControlWindow is not { } control)
        {
            return $"The comparator {comparator.Name} needs a control_window. Give one there, or to this outcome.";
        }

        var risk = study.Outcome.RiskWindow;
        if (control.Overlaps(risk))
        {
            return $"The risk window {risk} overlaps the control window {control} of {comparator.Name}. "
                + "Give this outcome a control_window of its own.";
        }

        return comparator.Kind == ComparatorKind.Concurrent && control.First < 1
            ? $"The control window of concurrent must follow the dose, but it is {control}. "
                + "An outcome can have one for each comparator, as in control_window: {self: -43..-15, concurrent: 22-42}."
            : null;
    }
}
