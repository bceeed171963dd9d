using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ExplainCommand()
    : ReplayCommand("explain", "Show what a study's signal rested on, who sent it, and what has changed since.",
        "explain mmr-fever", "explain mmr-fever --csv")
{
    private const int RowsShown = 60;

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var explanation = await server.GetAsync<Explanation>(RouteTo("/explanation", arguments));
        if (format == Format.Json)
        {
            Formats.PrintJson(explanation);
            return;
        }

        List<Row> counted = [.. explanation.Reports.Select(sent => new Row("counted", sent))];
        List<Row> left = [.. explanation.Held.Select(sent => new Row("held", sent)),
            .. explanation.Stale.Select(sent => new Row("stale", sent))];
        List<Row> since = [.. explanation.Since.Select(later => new Row(
            later.Replaced is null ? "late" : later.Grown ? "grown" : "revision",
            new(later.Report, later.Cumulative, later.Received),
            later.Replaced?.Report))];
        if (format == Format.Csv)
        {
            Reports().Print([.. counted, .. left, .. since], format);
            return;
        }

        StudyOutput.Say(Heading(explanation));
        StudyOutput.PrintParts(explanation.Then ?? explanation.Study, Rows.Stratum);
        StudyOutput.PrintParts(explanation.Then ?? explanation.Study, Rows.Site);
        Section("By site", Sites(), explanation.Sites);
        Section("Whether one site drove it", SiteChecks(), explanation.SiteChecks is [_, _, ..] then ? then : []);
        Section("The same on today's data", SiteChecks(), explanation.SiteChecksToday is [_, _, ..] today ? today : []);
        Section("The reports that it counted, as they stood then", Reports(), counted);
        Section("Received by then, but not counted", Reports(), left);
        Section("Revisions and late reports since", Reports(), since);
        Section("Reviews", Reviews(), explanation.Reviews);
        StudyOutput.Say(["", since.Count == 0 ? "No report has been revised or come late since." : null, Today(explanation),
            explanation.TippingPoint?.InWords(), explanation.Look.Direction.Caveat()]);
    }

    private static void Section<T>(string title, Table<T> table, IReadOnlyList<T> rows)
    {
        if (rows.Count > 0)
        {
            var cut = rows.Count > RowsShown ? $" ({RowsShown} of {rows.Count:N0}; --json has them all)" : "";
            Console.WriteLine($"\n{title}{cut}:");
            table.Print([.. rows.Take(RowsShown)], Format.Text);
        }
    }

    private static string?[] Heading(Explanation explanation)
    {
        var (study, look, signal) = (explanation.Study, explanation.Look, explanation.Signal);
        var cause = explanation.Forced ? "forced" : $"on submission {Text.Quote(explanation.Cause.Submission)}, sent";
        return
        [
            study.Title is null ? study.Name : $"{study.Name}: {study.Title}",
            $"{study.Design.InWords()}.",
            study.BasisInWords(),
            $"Registered {Who(explanation.Registered)}.",
            $"Signalled at look {look.Number} (period {look.Period}), {cause} {Who(explanation.Cause)}.",
            study.AdjustedInWords(),
            $"It had {Counts(look)}, where {look.ToSignal()} would signal. LLR {look.Llr:F3}"
                + (signal.CriticalValue is { } value ? $", critical value {Wording.CriticalValue(value)}." : "."),
            explanation.Then?.ExcessInWords(),
            explanation.Then?.NominalInWords(),
            $"That is event {signal.Version}, with hash {signal.HeadHash}.",
            study.DispersionCheck is { Warning: true } ? study.Dispersion() : null,
            .. study.Warnings?.Select(warning => warning.Message) ?? [],
            .. study.Corrections.Select(correction => correction.InWords(study)),
        ];

        static string Who(Stamp stamp) => $"by {stamp.By} at {stamp.At.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC";
    }

    private static string Counts(Look look) => look.Controls is { } controls
        ? $"{Wording.Count(look.Observed, "case")} and {Wording.Count(controls, "control")}"
        : $"{Wording.Count(look.Observed, "event")} against {look.Expected:#,0.##} expected";

    private static string Today(Explanation explanation) => explanation.Today is { Look: { } look, Holds: var holds }
        ? $"Today's data would {(holds ? "still signal," : "signal only later,")} {explanation.Study.InPeriod(look.Period)}, "
            + $"with {Counts(look)}."
        : "Today's data would not signal. The signal stands all the same: no revision rewrites a look.";

    private static Table<SiteShare> Sites() => new()
    {
        { "Site", null, site => site.Site },
        { "Reports", null, site => site.Reports },
        { "Observed", null, site => site.Observed },
        { "Controls", null, site => site.Controls },
        { "Expected", null, site => site.Expected, "F2" },
        { "Sent by", null, site => string.Join(", ", site.By) },
        { "Last sent (UTC)", null, site => site.LastAt },
    };

    private static Table<SiteCheck> SiteChecks() => new()
    {
        { "Site", null, site => site.Site },
        { "RR", null, site => site.Own.Rr, "F2" },
        { "RR without it", null, site => site.Without?.Rr, "F2" },
        { "95% interval", null, site => StudyColumns.Interval(site.Without?.RrLower, site.Without?.RrUpper), "" },
        { "p", null, site => NetworkWording.Chance(site.PValue), "" },
        { "Flagged", null, site => site.Flagged },
    };

    private static Table<Row> Reports() => new()
    {
        { "Role", "role", row => row.Role },
        { "Site", "site", row => row.Report.Site },
        { "Stratum", "stratum", row => row.Report.Stratum },
        { "Period", "period", row => row.Report.Period },
        { "Observed", "observed", row => row.Report.Observed },
        { "Cases", "cases", row => row.Report.Cases },
        { "Controls", "controls", row => row.Report.Controls },
        { "Expected", "expected", row => row.Report.Expected, "0.00##" },
        { null, "exposed", row => row.Report.Exposed },
        { null, "completeness", row => row.Report.Completeness },
        { null, "ratio", row => row.Report.Ratio },
        { "Counts are", null, row => row.Sent.Cumulative ? "running totals" : null },
        { null, "cumulative", row => row.Sent.Cumulative },
        { null, "extracted_at", row => row.Report.ExtractedAt },
        { "Was", null, row => row.Replaced is { } was ? $"{was.Observed ?? was.Cases} / {was.Expected ?? was.Controls}" : null },
        { "Sent by", "by", row => row.Sent.Received.By },
        { "At (UTC)", "at", row => row.Sent.Received.At },
        { null, "submission", row => row.Sent.Received.Submission },
        { "Event", "version", row => row.Sent.Received.Version },
        { null, "doses", row => row.Report.Doses },
        { null, "person_days", row => row.Report.PersonDays },
        { null, "person_years", row => row.Report.PersonYears },
        { "Expected from", "working", row => row.Sent.Working },
    };

    private static Table<RecordedReview> Reviews() => new()
    {
        { "At (UTC)", null, review => review.Recorded.At },
        { "By", null, review => review.Recorded.By },
        { "Status", null, review => review.Status.Word() },
        { "Note", null, review => review.Note?.ReplaceLineEndings(" ").Replace('\t', ' ') },
    };

    private sealed record Row(string Role, SentReport Sent, ReceivedReport? Replaced = null)
    {
        public ReceivedReport Report => Sent.Report;
    }
}
