namespace Sequential.Silo;

/// <summary>What imports and submissions both take, to say how their input is screened for mistakes.</summary>
internal static class ScreeningQuery
{
    public static readonly QueryParameter<bool?> Strict = QueryParameter.Flag("strict", "Refuse on any warning.");

    public static readonly QueryParameter<DataCheck[]> Allow = QueryParameter.WordList<DataCheck>(
        "allow", $"The checks to overrule: {string.Join(", ", Words.All<DataCheck>())}.");

    public static readonly QueryParameter<WeekCalendar?> Weeks =
        QueryParameter.Word<WeekCalendar>("weeks", "The calendar of periods that are weeks. ISO by default.");

    /// <summary>Adds what the query says to what the body does.</summary>
    public static Submission AddTo(Submission submission, HttpRequest request) => submission with
    {
        Strict = Strict.From(request) == true ? true : submission.Strict,
        Weeks = submission.Weeks ?? Weeks.From(request),
        Allow = Allow.From(request) is { } more
            ? [.. submission.Allow ?? [], .. more.Select(check => check.Word())]
            : submission.Allow,
    };
}
