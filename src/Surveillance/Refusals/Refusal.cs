namespace Sequential.Surveillance;

public enum RefusalKind
{
    Invalid,
    NotFound,
    Conflict,
    TooLarge,
    Forbidden,

    /// <summary>The outcome is unknown and a retry may work. The only kind after which something may have been stored.</summary>
    Unavailable,

    /// <summary>The study's log holds something that this version cannot read.</summary>
    Unreadable,
}

/// <summary>Why a request was not carried out. An ordinary answer, not an exception.</summary>
public sealed record Refusal(RefusalKind Kind, IReadOnlyList<Problem> Problems)
{
    public static Refusal Invalid(IReadOnlyList<Problem> problems) => new(RefusalKind.Invalid, problems);

    public static Refusal Invalid(string field, string message) => Invalid([new(field, message)]);

    public static Refusal Conflict(string field, string message) => new(RefusalKind.Conflict, [new(field, message)]);

    public static Refusal TooLarge(string field, string message) => new(RefusalKind.TooLarge, [new(field, message)]);

    public static Refusal NotFound(string field, string message) => new(RefusalKind.NotFound, [new(field, message)]);

    public static Refusal Forbidden(string field, string message) => new(RefusalKind.Forbidden, [new(field, message)]);

    public static Refusal Unavailable(string message) => new(RefusalKind.Unavailable, [new("", message)]);

    // Not "nothing is applied twice": a forced look that names no period would be.
    public static Refusal InDoubt(string cause) =>
        Unavailable($"{cause} Send the request again: no report is ever counted twice.");

    public static Refusal UnknownStudy(string study) => NotFound("study", $"No study named {Text.Quote(study)} is registered.");

    public static Refusal UnknownProtocol(string protocol) =>
        NotFound("protocol", $"No protocol named {Text.Quote(protocol)} is registered.");

    /// <summary>The same refusal, of a value that is the member <paramref name="parent"/> of a larger one.</summary>
    public Refusal Within(string parent) => this with
    {
        Problems = [.. Problems.Select(problem =>
            problem.Field.Length == 0 ? problem : problem with { Field = $"{parent}.{problem.Field}" })],
    };

    /// <summary>The same refusal, of one file among several.</summary>
    public Refusal In(string file) =>
        this with { Problems = [.. Problems.Select(problem => problem with { File = problem.File ?? file })] };

    public override string ToString() => string.Join('\n', Problems);
}
