namespace Sequential.Cli;

internal enum ExitCode
{
    Success = 0,
    FaultFound = 1,
    Refused = 2,
    Unreachable = 3,
    NewSignal = 4,
    SiteMissing = 5,
    SiteFlagged = 6,
    Interrupted = 130,
}

/// <summary>Ends a command with messages on standard error, and no stack trace.</summary>
internal sealed class Failure(ExitCode code, IReadOnlyList<string> errors) : Exception(string.Join('\n', errors))
{
    public ExitCode Code => code;

    public IReadOnlyList<string> Errors => errors;

    /// <summary>A last line that says what to do next.</summary>
    public string? Advice { get; init; }

    public static Failure Refused(string message) => new(ExitCode.Refused, [message]);
}
