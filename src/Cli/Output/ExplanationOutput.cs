using System.Text.RegularExpressions;

namespace Sequential.Cli;

/// <summary>Prints a signal's file: a reviewer's questions first, and the rows behind them only when asked.</summary>
internal static partial class ExplanationOutput
{
    private const int RowsShown = 60;

    /// <param name="explanation">The signal's file.</param>
    /// <param name="format">CSV has only the reports.</param>
    /// <param name="withReports">Whether people see the tables too.</param>
    /// <param name="isStored">False for an offline analysis, whose times, senders and hashes mean nothing.</param>
    public static void Print(Explanation explanation, Format format, bool withReports, bool isStored)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(explanation);
            return;
        }

        if (format == Format.Csv)
        {
            Reports().Print([.. Counted(explanation), .. NotCounted(explanation), .. Since(explanation)], format);
            return;
        }

        StudyOutput.Say(Heading(explanation));
        foreach (var question in explanation.Questions)
        {
            StudyOutput.Say(["", question.Question, .. Sentences(question.Answer)]);
        }

        Section("Reviews", Reviews(), explanation.Reviews);
        StudyOutput.Say(["", .. Record(explanation, isStored)]);
        if (withReports)
        {
            PrintReports(explanation);
        }

        var hint = withReports ? null : "--reports adds the tables by stratum and site, and each report.";
        StudyOutput.Say(["", hint, explanation.Look.Direction.Caveat()]);
    }

    private static void PrintReports(Explanation explanation)
    {
        var then = explanation.Then ?? explanation.Study;
        Section("By stratum, at the signal", StudyColumns.Parts("stratum", named: false), then.ByStratum, then);
        Section("By site, at the signal", StudyColumns.Parts("site", named: false), then.BySite, then);
        Section("Who sent them", Sites(), explanation.Sites);
        Section("Whether one site drove it", SiteChecks(), explanation.SiteChecks is [_, _, ..] checks ? checks : []);
        Section("The same on the latest data", SiteChecks(), explanation.SiteChecksToday is [_, _, ..] latest ? latest : []);
        Section("The reports that it counted, as they stood then", Reports(), Counted(explanation));
        Section("Received by then, but not counted", Reports(), NotCounted(explanation));
        Section("Revisions and late reports since", Reports(), Since(explanation));
    }

    private static void Section(
        string title, Columns<(Study, PartFigures)> table, IReadOnlyList<PartFigures>? parts, Study study) =>
        Section(title, table, parts is [_, _, ..] ? [.. parts.Select(part => (study, part))] : []);

    private static void Section<T>(string title, Columns<T> table, IReadOnlyList<T> rows)
    {
        if (rows.Count > 0)
        {
            var cut = rows.Count > RowsShown ? $" ({RowsShown} of {rows.Count:N0}; --json has them all)" : "";
            Console.WriteLine($"\n{title}{cut}:");
            table.Print([.. rows.Take(RowsShown)], Format.Text);
        }
    }

    /// <summary>One to a line, so that none is broken for whoever searches the output.</summary>
    private static IEnumerable<string> Sentences(string text) => SentenceEnds().Split(text).Select(sentence => $"  {sentence}");

    [GeneratedRegex(@"(?<=\.) (?=\p{Lu})")]
    private static partial Regex SentenceEnds();

    private static IEnumerable<string?> Heading(Explanation explanation)
    {
        var study = explanation.Study;
        var look = explanation.Look;
        var critical = explanation.Signal.CriticalValue is { } value ? $", critical value {Wording.CriticalValue(value)}" : "";
        return
        [
            study.Title is null ? study.Name : $"{study.Name}: {study.Title}",
            $"Signalled at look {look.Number} (period {look.Period}), where {look.ToSignal()} would signal. "
                + $"LLR {look.Llr:F3}{critical}.",
            .. study.Warnings?.Select(warning => warning.Message) ?? [],
        ];
    }

    /// <summary>What an auditor asks: under which design, on whose submission, and under which hash.</summary>
    private static IEnumerable<string?> Record(Explanation explanation, bool isStored)
    {
        var study = explanation.Study;
        var cause = explanation.Forced ? "was forced" : $"followed submission {Text.Quote(explanation.Cause.Submission)}, sent";
        string[] ofLog =
        [
            $"Registered {Who(explanation.Registered)}.",
            $"The look {cause} {Who(explanation.Cause)}.",
            $"That is event {explanation.Signal.Version}, with hash {explanation.Signal.HeadHash}.",
        ];
        return
        [
            $"{study.Design.InWords()}.",
            study.BasisInWords(),
            .. isStored ? ofLog : [],
            study.AdjustedInWords(),
            explanation.ChangesInWords(),
            .. study.Corrections.Select(correction => correction.InWords(study)),
        ];

        static string Who(Stamp stamp) => $"by {stamp.By} at {stamp.At.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC";
    }

    private static List<Row> Counted(Explanation explanation) =>
        [.. explanation.Reports.Select(sent => new Row("counted", sent))];

    private static List<Row> NotCounted(Explanation explanation) =>
    [
        .. explanation.Held.Select(sent => new Row("held", sent)),
        .. explanation.Stale.Select(sent => new Row("stale", sent)),
    ];

    private static List<Row> Since(Explanation explanation) =>
    [
        .. explanation.Since.Select(
            later => new Row(RoleOf(later), new(later.Report, later.Cumulative, later.Received), later.Replaced?.Report)),
    ];

    private static string RoleOf(LaterReport later) => later switch
    {
        { Replaced: null } => "late",
        { Grown: true } => "grown",
        _ => "revision",
    };

    private static Table<SiteShare> Sites() => new()
    {
        { "Site", null, site => site.Site },
        { "Reports", null, site => site.Reports },
        { StudyColumns.Counts, site => (site.Observed, site.Controls, site.Expected) },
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
        { "Was", null, row => row.Replaced is { } was ? Counts(was) : null },
        { "Sent by", "by", row => row.Sent.Received.By },
        { "At (UTC)", "at", row => row.Sent.Received.At },
        { null, "submission", row => row.Sent.Received.Submission },
        { "Event", "version", row => row.Sent.Received.Version },
        { null, "doses", row => row.Report.Doses },
        { null, "person_days", row => row.Report.PersonDays },
        { null, "person_years", row => row.Report.PersonYears },
        { null, "working", row => row.Sent.Working },
        { "Expected from", null, row => FigureWording.Rounded(row.Sent.Working) },
    };

    private static string Counts(ReceivedReport report) =>
        $"{report.Observed ?? report.Cases} / {report.Expected ?? report.Controls:0.####}";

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
