using System.Text.Json;

namespace Sequential.Cli;

/// <summary>Turns refusals into failures, with their exit codes.</summary>
internal static class Outcomes
{
    /// <param name="outcome">The value or its refusal.</param>
    /// <param name="file">The file that the problems' lines refer to.</param>
    public static T OrFail<T>(this Outcome<T> outcome, string? file = null)
        where T : class => outcome.IsRefused ? throw outcome.Refusal.ToFailure(file) : outcome.Value;

    /// <summary>For a refusal whose fields were given as flags: <c>minEvents</c> is named <c>--min-events</c>.</summary>
    public static T OrFailByFlag<T>(this Outcome<T> outcome)
        where T : class => outcome.IsRefused
        ? throw new Failure(
            ExitCode.Refused,
            [.. outcome.Refusal.Problems.Select(problem => $"{FlagOf(problem.Field)}: {problem.Message}")])
        : outcome.Value;

    public static Failure ToFailure(this Refusal refusal, string? file = null)
    {
        var denied = refusal.Kind is RefusalKind.Unavailable or RefusalKind.Forbidden or RefusalKind.Unreadable;
        var ofRows = refusal.Kind == RefusalKind.Invalid && refusal.Problems.All(problem => problem.Line is not null);
        string[] errors = [.. refusal.Problems.Select(problem => Describe(problem, denied ? null : file))];
        return new(denied ? ExitCode.Unreachable : ExitCode.Refused, errors)
        {
            Advice = file is not null && ofRows ? "Nothing in the file was used." : null,
        };
    }

    public static string Describe(Problem problem, string? file) =>
        file is null || problem.File is not null ? problem.ToString() : $"{(file == "-" ? "standard input" : file)}: {problem}";

    private static string FlagOf(string field) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(field.Split('.')[^1])}";
}
