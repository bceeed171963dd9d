using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Cli;

internal sealed partial class CountCommand : ToolCommand
{
    private readonly Argument<string> _protocol = new("PROTOCOL") { Description = "The protocol's YAML file." };

    private readonly Option<string?> _data = Flags.Text(
        "--data", "folder|uri",
        "The patients' tables: plain lists, OMOP, Sentinel or a case list, in a folder or at a postgres:// address.").Required();
    private readonly Option<string?> _site = Flags.Text("--site", "name", "The site's name in the reports.").Required();
    private readonly Option<string?> _extractedAt =
        Flags.Text("--extracted-at", "date", "The day on which the tables were extracted, such as 2025-11-02.").Required();
    private readonly Option<string?> _out =
        Flags.Text("--out", "folder", "Where to write the sums that are sent. Required, except with --explain.");
    private readonly Option<string?> _private = Flags.Text(
        "--private", "folder", "Where to write what stays at the site: the cases, the attrition table and the codes.").Required();
    private readonly Option<string?> _reviews =
        Flags.Text("--reviews", "file", "An earlier list of cases, with confirmed or rejected in its column review.");
    private readonly Option<string?> _explain =
        Flags.Text("--explain", "person", "Print why this person's doses and records counted or did not.");
    private readonly Option<string[]> _columns = Flags.Texts(
        "--column", "column=header", "Maps another header, as in person=patient_id or events.date=admitted. Repeatable.");
    private readonly Option<DateOrder?> _dateOrder = Flags.Word<DateOrder>("--date-order", "Settles dates such as 03/04/2024.");
    private readonly Option<string?> _timeZone =
        Flags.Text("--time-zone", "zone", "The site's zone, such as America/Chicago, if the tables have times in UTC.");
    private readonly Option<string?> _schema =
        Flags.Text("--schema", "name", "The PostgreSQL schema that has the tables. [default: the search path]");
    private readonly Option<string?> _memory =
        Flags.Text("--memory", "size", "The most memory to use. The rest goes to disk, in --private. [default: 2GiB]");

    public CountCommand()
        : base(
            "count",
            "Count a protocol's cases and time at risk from one site's patient tables. Only sums are written to --out.",
            "count protocol.yaml --data tables --site North --extracted-at 2025-11-02 --out to-send --private stays-here",
            "count protocol.yaml --data postgres://reader@db/cdm --schema omop --site North --extracted-at 2025-11-02 "
            + "--out to-send --private stays-here",
            "count protocol.yaml --data tables --site North --extracted-at 2025-11-02 --private stays-here --explain 1047")
    {
        Add(_protocol);
        Array.ForEach<Option>([_data, _site, _extractedAt, _out, _private, _reviews, _explain], Add);
        Array.ForEach<Option>([_columns, _dateOrder, _timeZone, _schema, _memory], Add);
        this.AddFormats(csv: false);
    }

    protected override Task RunAsync(ParseResult arguments, CancellationToken cancellation) =>
        Task.Run(() => CountAsync(arguments, cancellation), cancellation);

    private static DateOnly DayOf(string? text)
    {
        if (!DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            throw Failure.Refused("--extracted-at: Must be a date such as 2025-11-02.");
        }

        return day;
    }

    private static long BytesOf(string text)
    {
        if (Size().Match(text) is not { Success: true, Groups: var parts })
        {
            throw Failure.Refused("--memory: Must be a size such as 2GB or 1500MiB.");
        }

        var power = "MGT".IndexOf(char.ToUpperInvariant(parts["unit"].Value[0]), StringComparison.Ordinal) + 2;
        var number = double.Parse(parts["number"].ValueSpan, CultureInfo.InvariantCulture);
        return (long)(number * Math.Pow(parts["binary"].Success ? 1024 : 1000, power));
    }

    private static PatientData DataOf(string data, string? schema)
    {
        if (data.Split("://") is not ["postgres" or "postgresql", _, ..])
        {
            return schema is null ? new PatientFolder(data) : throw Failure.Refused("--schema: It applies only to PostgreSQL.");
        }

        try
        {
            return new PatientDatabase(PostgresSetting.Parse(data), schema);
        }
        catch (StartupException)
        {
            throw Failure.Refused(
                "--data: Must be an address such as postgres://reader@db/cdm, with any password percent-encoded.");
        }
    }

    private static void Print(CountResult result, CountRequest request)
    {
        foreach (var line in result.Explanation ?? [])
        {
            Console.WriteLine(Text.Printable($"{(line.Text.StartsWith(' ') ? "" : line.Date),-10}  {line.Text}"));
        }

        if (request.Out is null)
        {
            return;
        }

        var reviewed = result.Reviewed > 0 ? $", of which {result.Reviewed:N0} reviewed" : "";
        Console.WriteLine($"Counted {Wording.Count(result.People, "person", "people")} ({result.Layout}) for "
            + $"{Wording.Count(result.Studies, "study", "studies")} in {Wording.Count(result.Periods, "period")}, "
            + $"through {result.Through:O}.");
        Console.WriteLine($"Send {request.Out}. It holds only sums, but small ones, so it is not anonymous.");
        Console.WriteLine($"Keep {request.Private} at the site. It lists {Wording.Count(result.Cases, "case")}{reviewed}.");
    }

    private async Task CountAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var path = arguments.GetRequiredValue(_protocol);
        var files = await SeasonFiles.OpenAsync(arguments, path, cancellation);
        var request = RequestOf(arguments, files.ReadCodes());
        Outcome<CountResult> outcome;
        using (var bar = new ProgressBar())
        {
            outcome = SiteCount.Run(request, (step, done) => bar.Show($"{step,-32}", done), cancellation);
        }

        // Only the protocol's problems have lines.
        var result = outcome.OrFail(outcome.Refusal?.Problems[0].Line is null ? null : path);
        foreach (var warning in result.Warnings)
        {
            Console.Error.WriteLine($"warning: {Text.Printable(warning)}");
        }

        if (format == Format.Json)
        {
            Formats.PrintJson(result);
            return;
        }

        Print(result, request);
    }

    private CountRequest RequestOf(ParseResult arguments, Protocol protocol)
    {
        if (arguments.GetValue(_out) is null && arguments.GetValue(_explain) is null)
        {
            throw Failure.Refused("--out: Name the folder for the sums that are sent.");
        }

        return new()
        {
            Protocol = protocol,
            Data = DataOf(arguments.GetValue(_data) ?? "", arguments.GetValue(_schema)),
            Site = arguments.GetValue(_site) ?? "",
            ExtractedAt = DayOf(arguments.GetValue(_extractedAt)),
            Out = arguments.GetValue(_out),
            Private = arguments.GetValue(_private) ?? "",
            Columns = arguments.GetValue(_columns) ?? [],
            DateOrder = arguments.GetValue(_dateOrder),
            TimeZone = arguments.GetValue(_timeZone),
            Memory = arguments.GetValue(_memory) is { } memory ? BytesOf(memory) : CountRequest.DefaultMemory,
            Reviews = arguments.GetValue(_reviews),
            Explain = arguments.GetValue(_explain),
        };
    }

    [GeneratedRegex(@"^(?<number>[0-9]{1,5}(\.[0-9]{1,3})?) ?(?<unit>[MGT])(?<binary>i)?B?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Size();
}
