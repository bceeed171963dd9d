using System.CommandLine;
using System.Net.Http.Json;

namespace Sequential.Cli;

internal sealed class AddStudiesCommand : UploadCommand<ImportedStudies>
{
    public AddStudiesCommand()
        : base(
            "add", "Register the studies in a file. For those registered already, only the description can change.",
            FileFlags.File("FILE", "The studies"), new("imports/studies"),
            "studies add examples/divalproex_studies.csv",
            "studies add examples/campaign/studies.csv --baseline-rates examples/campaign/rates.csv")
    {
        this.Add(StudyOptions.Of(OptionTopic.Timing));
        Array.ForEach(BaselineFlags.All, Add);
        this.AddFileFlags(reports: false);
        this.AddFormats();
    }

    /// <summary>What is given for all studies goes beside their file, and the server joins them.</summary>
    protected override async Task<ImportedStudies> UploadAsync(
        ParseResult arguments, ServerClient server, string path, ImportOptions options)
    {
        if (arguments.Shared() is not { } shared)
        {
            return await base.UploadAsync(arguments, server, path, options);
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
        var route = RouteOf(options)
            .With("ratesColumn", ofRates.Columns).With("ratesWhere", ofRates.Where).With("ratesSheet", ofRates.Sheet);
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
