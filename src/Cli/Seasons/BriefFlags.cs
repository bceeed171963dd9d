using System.CommandLine;

namespace Sequential.Cli;

internal static class BriefFlags
{
    public static readonly Option<int?> Mask =
        Flags.Whole("--mask-below", "n", "Hide the counts below this in the brief, and every figure from which they follow.");

    /// <summary>Call it before doing anything, since it may refuse.</summary>
    public static int? MaskBelow(this ParseResult arguments) => SeasonDocuments.MaskFault(arguments.GetValue(Mask)) is { } fault
        ? throw Failure.Refused($"--mask-below: {fault}")
        : arguments.GetValue(Mask);
}
