using System.CommandLine;
using Sequential.Contracts;
using Sequential.Ingest;

namespace Sequential.Cli;

/// <summary>Sends a file to the server, which checks all of it before it stores any.</summary>
internal abstract class UploadCommand<TResult> : ClientCommand
{
    private readonly Argument<string> _file;
    private readonly Route _route;

    protected UploadCommand(string name, string description, Argument<string> file, Route route, params string[] examples)
        : base(name, description, examples)
    {
        (_file, _route) = (file, route);
        Add(file);
        Add(FileFlags.DryRun);
    }

    protected sealed override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var (path, options) = (arguments.GetRequiredValue(_file), arguments.ImportOptions());
        var route = _route
            .With("dryRun", options.DryRun).With("skipInvalid", options.SkipInvalid).With("cumulative", options.Cumulative)
            .With("study", options.Study).With("extractedAt", options.ExtractedAt).With("column", options.Read.Columns)
            .With("dateOrder", options.Read.DateOrder?.Word()).With("decimal", options.Read.Decimal?.Word())
            .With("sheet", options.Read.Sheet).With("encoding", options.Read.Encoding);
        var result = await server.UploadAsync<TResult>(route, path);
        SkippedRows.Print(Skipped(result), path);
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
            return;
        }

        Print(result, format);
        if (options.DryRun && format == Format.Text)
        {
            Console.WriteLine("This was a dry run: nothing was stored.");
        }
    }

    protected abstract IReadOnlyList<Problem> Skipped(TResult result);

    protected abstract void Print(TResult result, Format format);
}

internal sealed class AddStudiesCommand : UploadCommand<ImportedStudies>
{
    public AddStudiesCommand()
        : base(
            "add", "Register the studies in a file. For those registered already, only the description can change.",
            FileFlags.File("FILE", "The studies"), new("imports/studies"),
            "studies add examples/divalproex_studies.csv")
    {
        this.AddFileFlags(reports: false);
        this.AddFormats();
    }

    protected override IReadOnlyList<Problem> Skipped(ImportedStudies result) => result.Skipped;

    protected override void Print(ImportedStudies result, Format format)
    {
        if (format == Format.Csv)
        {
            StudyOutput.PrintList(result.Studies, format);
            return;
        }

        Console.WriteLine($"{Wording.Count(result.Studies.Count, "study", "studies")}: "
            + $"{result.Added:N0} added, {result.Edited:N0} edited, {result.Unchanged:N0} unchanged.");
    }
}

internal sealed class ImportCommand : UploadCommand<ImportedReports>
{
    /// <summary>Past this many changed studies, the readable table keeps to those with a new signal or a revision.</summary>
    private const int StudiesShown = 30;

    public ImportCommand()
        : base(
            "import",
            "Import a file of reports. Importing it again changes nothing, and completes an import that was interrupted.",
            FileFlags.File("REPORTS", "The reports"), new("imports"),
            "import examples/divalproex.csv", "import week-07.xlsx --dry-run", "import totals.csv --cumulative --column observed=events")
    {
        this.AddFileFlags(reports: true);
        this.AddFormats();
    }

    protected override IReadOnlyList<Problem> Skipped(ImportedReports result) => result.Skipped;

    protected override void Print(ImportedReports result, Format format)
    {
        Table<StudyReceipt> table = new()
        {
            { "Study", "study", study => study.Study },
            { "Added", "added", study => study.Added },
            { "Revised", "revised", study => study.Revised },
            { "Unchanged", "unchanged", study => study.Unchanged },
            { null, "stale", study => study.Stale },
            { "New looks", "looks", study => study.Looks },
            { "Status", "status", study => study.Status.Word() },
            { "New signal in", "signal_period", study => study.Signal?.Period },
        };
        if (format == Format.Csv)
        {
            table.Print(result.Studies, format);
            return;
        }

        var changed = result.Studies.Where(study => study.Added + study.Revised > 0).ToList();
        var shown = changed.Count <= StudiesShown
            ? changed
            : changed.FindAll(study => study.Signal is not null || study.Revised > 0);
        if (shown.Count > 0)
        {
            table.Print(shown, format);
            Console.WriteLine();
        }

        var stale = result.Stale > 0 ? $" ({result.Stale:N0} of them from an older extract)" : "";
        Console.WriteLine($"Reports of {Wording.Count(result.Studies.Count, "study", "studies")}: {result.Added:N0} added, "
            + $"{result.Revised:N0} revised, {result.Unchanged:N0} unchanged{stale}; {Wording.Count(result.Signals, "new signal")}.");
        StudyOutput.PrintCaveat(result.Signals > 0);
    }
}
