using System.CommandLine;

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

    /// <summary>A server takes one file, so a baseline that is given apart is joined to the studies here.</summary>
    protected override async Task<ImportedStudies> UploadAsync(
        ParseResult arguments, ServerClient server, string path, ImportOptions options)
    {
        if (await arguments.BaselineAsync(server.Cancellation) is not { } baseline)
        {
            return await base.UploadAsync(arguments, server, path, options);
        }

        await using var stream = await UserFiles.OpenTableAsync(path, server.Cancellation);
        var file = baseline.Apply(StudyFile.Read(stream, options.Read, server.Cancellation).OrFail(path));
        if ((file.Problems is [_, ..] && (!options.SkipInvalid || file.Rows is []) ? Refusal.Invalid(file.Problems)
            : options.Strict ? Concerns.Strictly(file.Warnings)
            : null) is { } refusal)
        {
            throw refusal.ToFailure(path);
        }

        // Each study keeps its line, so that the server's messages point into the user's file.
        var byLine = file.Rows.ToDictionary(row => row.Line, StudyFile.ToJson);
        using var joined = new StringContent(
            string.Join('\n', Enumerable.Range(1, (int)file.Rows[^1].Line).Select(line => byLine.GetValueOrDefault(line))));
        var route = RouteOf(options with { Read = new() { Allow = options.Read.Allow, Decimal = DecimalMark.Point } });
        var added = await server.FollowAsync<ImportedStudies>(route, joined, path);
        return added with
        {
            Skipped = [.. file.Problems, .. added.Skipped],
            Warnings = [.. file.Warnings, .. added.Warnings],
            PassedOver = file.PassedOver,
        };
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
