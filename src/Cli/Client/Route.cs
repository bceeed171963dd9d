using System.Globalization;

namespace Sequential.Cli;

/// <summary>A URL below <c>/api/v1/</c>, with every value escaped.</summary>
internal readonly record struct Route(string Url)
{
    public static Route Study(string study, string below = "") =>
        new($"studies/{Uri.EscapeDataString(Name.OfStudy(study).OrFail().Spelling)}{below}");

    /// <summary>Narrows a route of the whole network to one study, if one is named.</summary>
    public Route Only(string? study) => study is null ? this : With("study", Name.OfStudy(study).OrFail().Spelling);

    /// <summary>Adds how a file is to be read and imported.</summary>
    public Route WithImport(ImportOptions options) => this
        .With("dryRun", options.DryRun).With("skipInvalid", options.SkipInvalid).With("cumulative", options.Read.Cumulative)
        .With("study", options.Study).With("extractedAt", options.ExtractedAt).With("column", options.Read.Columns)
        .With("dateOrder", options.Read.DateOrder?.Word()).With("decimal", options.Read.Decimal?.Word())
        .With("sheet", options.Read.Sheet).With("encoding", options.Read.Encoding).With("where", options.Read.Where)
        .With("strict", options.Strict).With("allow", options.Read.Allow.Select(check => check.Word()))
        .With("wholeExtraction", options.Read.WholeExtraction)
        .With("accept", options.Accepted?.Sites ?? []).With("reason", options.Accepted?.Reason)
        .With("weeks", options.Read.Weeks?.Word()).With("periodFormat", options.Read.PeriodFormat?.Word())
        .With("period", options.Read.Period);

    /// <summary>Adds a query parameter, unless its value is null or false.</summary>
    public Route With(string name, object? value) => value switch
    {
        null or false => this,
        true => With(name, "true"),
        DateTimeOffset time => With(name, UtcTime.Format(time)),
        IEnumerable<string> values => values.Aggregate(this, (route, each) => route.With(name, each)),
        _ => new($"{Url}{(Url.Contains('?', StringComparison.Ordinal) ? '&' : '?')}{name}="
            + Uri.EscapeDataString(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
    };
}
