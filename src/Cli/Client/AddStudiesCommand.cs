using System.CommandLine;
using System.Net.Http.Json;

namespace Sequential.Cli;

internal sealed class AddStudiesCommand : UploadCommand<ImportedStudies>
{
    private readonly Argument<string> _file = FileFlags.File("FILE", "A protocol, named *.yaml or *.yml, or else the studies");

    public AddStudiesCommand()
        : base(
            "add",
            "Register a protocol, or the studies in a file. Doing it again changes only descriptions, or amends a protocol.",
            "studies add examples/season/protocol.yaml",
            "studies add examples/divalproex_studies.csv",
            "studies add examples/campaign/studies.csv --baseline-rates examples/campaign/rates.csv")
    {
        Add(_file);
        Add(SeasonFiles.BaselineFolders);
        Add(FileFlags.DryRun);
        Array.ForEach(ProtocolUpload.All, Add);
        this.Add(StudyOptions.Of(OptionTopic.Timing));
        Array.ForEach(BaselineFlags.All, Add);
        this.AddFileFlags(reports: false);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var path = arguments.GetRequiredValue(_file);
        if (ProtocolFile.IsNamedAsOne(path))
        {
            await ProtocolUpload.RunAsync(arguments, server, path, format);
            return;
        }

        var misplaced = arguments.GetValue(SeasonFiles.BaselineFolders)?.Select(Text.Quote).FirstOrDefault()
            ?? Array.Find(ProtocolUpload.All, flag => arguments.GetResult(flag) is not null)?.Name;
        if (misplaced is not null)
        {
            throw Failure.Refused($"{misplaced} does not apply to a studies file. A protocol's name ends in .yaml or .yml.");
        }

        var options = arguments.ImportOptions();
        Show(await UploadAsync(arguments, server, path, options), path, format, options.DryRun);
    }

    /// <summary>What is given for all studies goes beside their file, and the server joins them.</summary>
    private static async Task<ImportedStudies> UploadAsync(
        ParseResult arguments, ServerClient server, string path, ImportOptions options)
    {
        var route = new Route("imports/studies").WithImport(options);
        if (arguments.Shared() is not { } shared)
        {
            return await server.UploadAsync<ImportedStudies>(route, path);
        }

        using var form = new MultipartFormDataContent
        {
            { new StreamContent(await UserFiles.OpenTableAsync(path, server.Cancellation)), "studies" },
            { JsonContent.Create(shared, options: SequentialJson.Options), "options" },
        };
        if (arguments.GetValue(BaselineFlags.Table) is { } table)
        {
            var rates = new StreamContent(await UserFiles.OpenTableAsync(table, server.Cancellation));
            rates.Headers.ContentDisposition = new("form-data") { Name = "rates", FileNameStar = table };
            form.Add(rates);
        }

        var ofRates = SideFileFlags.Rates.ReadOptions(arguments);
        route = route.With("ratesColumn", ofRates.Columns).With("ratesWhere", ofRates.Where).With("ratesSheet", ofRates.Sheet);
        return await server.FollowAsync<ImportedStudies>(route, form, path);
    }

    protected override FileRemarks Remarks(ImportedStudies result) => FileRemarks.Of(result);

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
