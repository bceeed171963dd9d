using System.CommandLine;
using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Cli;

internal sealed class ScanCommand : ToolCommand
{
    private readonly Argument<string> _onsets =
        FileFlags.File("FILE", "Onsets, with a column day, and with events unless each row is a case");
    private readonly Option<int?> _days =
        Flags.Whole("--days", "D", "Scan days 1 to D after the dose. Every case must have been followed that long.").Required();
    private readonly Option<string?> _plot = Flags.Text("--plot", "file", "Draw the days and the cluster, as .svg or .png.");

    public ScanCommand()
        : base(
            "scan",
            "Find the days after a dose on which events cluster, with a p-value that allows for every window tried.",
            "scan onsets.csv --days 42",
            "scan cases.xlsx --days 28 --column day=days_to_onset --plot onsets.svg",
            "scan north/onsets.csv --days 42 --where pair=season/alpha/dose-2/myocarditis --json")
    {
        Add(_onsets);
        Add(_days);
        Add(_plot);
        this.AddFileFlags(reports: false);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var path = arguments.GetRequiredValue(_onsets);
        var days = arguments.GetValue(_days).GetValueOrDefault();
        if (days is < 2 or > TemporalScan.MaxDays)
        {
            throw Failure.Refused($"--days: Must be from 2 to {TemporalScan.MaxDays:N0}.");
        }

        var plot = arguments.GetValue(_plot) is { } plotPath ? new PlotFile(plotPath) : null;
        var file = await ReadAsync(path, arguments.ImportOptions(), cancellation);
        var eventsByDay = new long[days];
        foreach (var row in file.Rows.Select(row => row.Value).Where(row => row.Day >= 1 && row.Day <= days))
        {
            eventsByDay[row.Day - 1] += row.Events;
        }

        if (eventsByDay.Sum() > TemporalScan.MaxEvents)
        {
            throw Refusal.TooLarge("", $"A scan takes at most {TemporalScan.MaxEvents:N0} events.").ToFailure(path);
        }

        var cluster = TemporalScan.Of(eventsByDay, cancellation);
        plot?.Write(OnsetFigure.Draw(eventsByDay, cluster));
        Print(new(days, eventsByDay.Sum(), cluster), format);
        new FileRemarks([.. file.PassedOver.InWords(), .. Notes(file, eventsByDay)], file.Problems, file.Warnings).Print(path);
    }

    private static async Task<ParsedFile<OnsetRow>> ReadAsync(string path, ImportOptions options, CancellationToken cancellation)
    {
        await using var stream = await UserFiles.OpenTableAsync(path, cancellation);
        var file = OnsetFile.Read(stream, options.Read, cancellation).OrFail(path);
        if (file.Problems.Count > 0 && (!options.SkipInvalid || file.Rows.Count == 0))
        {
            throw Refusal.Invalid(file.Problems).ToFailure(path);
        }

        if (options.Strict && Concerns.Strictly(file.Warnings) is { } refusal)
        {
            throw refusal.ToFailure(path);
        }

        return file;
    }

    private static IEnumerable<string> Notes(ParsedFile<OnsetRow> file, long[] eventsByDay)
    {
        var events = eventsByDay.Sum();
        var outside = file.Rows.Sum(row => row.Value.Events) - events;
        if (outside > 0)
        {
            yield return $"The scan leaves out {Wording.Count(outside, "event")} outside days 1 to {eventsByDay.Length}.";
        }

        // Days that nobody was followed for would make all the others look like a cluster.
        var lastDay = file.Rows.Max(row => row.Value.Day);
        if (lastDay >= 2 && Math.Pow((double)lastDay / eventsByDay.Length, events) < 0.001)
        {
            yield return $"No row is later than day {lastDay}. If cases were followed only that long, give --days {lastDay}.";
        }
    }

    private static void Print(ScanResult result, Format format)
    {
        switch (format)
        {
            case Format.Json:
                Formats.PrintJson(result);
                break;
            case Format.Csv:
                new Table<ScanResult>
                {
                    { null, "days", row => row.Days },
                    { null, "events", row => row.Events },
                    { null, "first", row => row.First },
                    { null, "last", row => row.Last },
                    { null, "observed", row => row.Observed },
                    { null, "expected", row => row.Expected },
                    { null, "llr", row => row.Llr },
                    { null, "p_value", row => row.PValue },
                }.Print([result], format);
                break;
            default:
                Console.WriteLine($"{Wording.Count(result.Events, "event")} on days 1 to {result.Days}.");
                Console.WriteLine(ScanWording.Briefly(result.Cluster));
                if (result.Cluster is { } cluster)
                {
                    Console.WriteLine($"{ScanWording.Verdict(cluster)}\n{ScanWording.Caveat}");
                }

                break;
        }
    }

    /// <summary>Without a cluster there is no evidence, so the LLR is 0 and the p-value 1.</summary>
    private sealed record ScanResult(int Days, long Events, [property: JsonIgnore] Cluster? Cluster)
    {
        public int? First => Cluster?.First;

        public int? Last => Cluster?.Last;

        public long? Observed => Cluster?.Observed;

        public double? Expected => Cluster?.Expected;

        public double Llr => Cluster?.Llr ?? 0;

        public double PValue => Cluster?.PValue ?? 1;
    }
}
