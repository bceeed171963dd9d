using Microsoft.AspNetCore.Components;

namespace Sequential.Dashboard;

/// <summary>Imports a file of reports, a season's extractions, or a file of studies with its table of rates.</summary>
internal sealed class ImportForm() : ConfirmedForm("/import", Role.Submitter)
{
    private const string Upload = "upload";

    public override IReadOnlyList<FormField> Fields => ImportFields.All;

    public override string Failure => "Nothing was imported.";

    public override string Subject => "the import";

    public override Link PageOf(PageRequest request) => new(Path);

    public override Task<IResult> ShowAsync(PageRequest request) => ImportPageRoutes.ShowAsync(request);

    public override async Task<Outcome<DryRun>> CheckAsync(PageRequest request, CancellationToken cancellation)
    {
        await using var files = UploadedFiles.Of(request);
        var result = await RunAsync(request, files, dryRun: true, cancellation);
        if (result.IsRefused)
        {
            return result.Refusal;
        }

        return new DryRun($"Dry run of {NameOf(files)}", ImportPage.DryRun(request, result.Value))
        {
            Held = { [Upload] = await request.Service<Uploads>().KeepAsync(files, request.Context.Caller(), cancellation) },
        };
    }

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        await using var files = new UploadedFiles();
        var result = await request.Service<Uploads>().ReadAsync(request.Values[Upload], request.Context.Caller(), files)
            ?? await RunAsync(request, files, dryRun: false, CancellationToken.None);
        if (result.IsRefused)
        {
            // The upload stays, since confirming it again completes an import that was cut off.
            return result.Refusal;
        }

        await DeleteUploadAsync(request);
        return FormResult.Page($"Imported {NameOf(files)}", "The import is stored.", ImportPage.Done(request, result.Value));
    }

    public override Task CancelAsync(PageRequest request) => DeleteUploadAsync(request);

    private static Task DeleteUploadAsync(PageRequest request) =>
        request.Service<Uploads>().DeleteAsync(request.Values[Upload], request.Context.Caller());

    private static List<InputFile> TablesIn(UploadedFiles files) =>
        [.. files.In(ImportFields.File), .. files.In(ImportFields.Folder)];

    private static string NameOf(UploadedFiles files) => TablesIn(files) switch
    {
        [var only] => ImportOptions.ShownName(only.Name) ?? "a file",
        var several => Wording.Count(several.Count, "file"),
    };

    /// <returns>What the import did, or would do.</returns>
    private static async Task<Outcome<RenderFragment>> RunAsync(
        PageRequest request, UploadedFiles files, bool dryRun, CancellationToken cancellation)
    {
        var options = ImportFields.Read(request).Select(read => read with { DryRun = dryRun, FileName = NameOf(files) });
        if (options.IsRefused)
        {
            return options.Refusal;
        }

        var tables = TablesIn(files);
        if (tables.Count == 0)
        {
            return Refusal.Invalid(ImportFields.File.Name, "Choose a file.");
        }

        var protocol = request.Typed(ImportFields.Protocol);
        if (tables.Count > 1 && protocol is null)
        {
            return Refusal.Invalid(ImportFields.File.Name, "Choose one file. Only a season's extractions are imported together.");
        }

        var rates = files.In(ImportFields.Rates).FirstOrDefault();
        if (ImportFields.KindOf(request) == UploadKind.Studies)
        {
            return await AddStudiesAsync(request, tables[0], rates, options.Value, cancellation);
        }

        if (rates is not null)
        {
            return Refusal.Invalid(
                ImportFields.Rates.Name, "A table of rates goes with a file of studies, and not with reports.");
        }

        var imported = protocol is null
            ? await request.Service<ServerImports>()
                .ReportsAsync(tables[0].FromStart(), options.Value, request.Context.Caller(), cancellation)
            : await ImportSeasonAsync(request, protocol, tables, options.Value, cancellation);
        return imported.Select(done => ImportView.Of(done, linked: request.May(Role.Viewer)));
    }

    private static async Task<Outcome<ImportedReports>> ImportSeasonAsync(
        PageRequest request, string protocol, List<InputFile> files, ImportOptions options, CancellationToken cancellation)
    {
        var found = await request.Service<ProtocolStore>().FindAsync(protocol, cancellation);
        return found.IsRefused
            ? found.Refusal
            : await request.Service<ServerImports>()
                .ReportsAsync(found.Value, files, options, request.Context.Caller(), cancellation);
    }

    private static async Task<Outcome<RenderFragment>> AddStudiesAsync(
        PageRequest request, InputFile file, InputFile? rates, ImportOptions options, CancellationToken cancellation)
    {
        if (!request.May(Role.Analyst))
        {
            return new Refusal(RefusalKind.Forbidden, [new(ImportFields.Kind.Name, "A file of studies needs the role analyst.")]);
        }

        var ofRates = options.Read with
        {
            Columns = request.Lines(ImportFields.RatesColumns),
            Where = request.Lines(ImportFields.RatesWhere),
            Sheet = request.Typed(ImportFields.RatesSheet),
        };
        var shared = rates is null ? null : new SharedOptions(new(), rates with { Content = rates.FromStart() }, ofRates);
        var added = await request.Service<ServerImports>()
            .StudiesAsync(file.FromStart(), shared, options, request.Context.Caller(), cancellation);
        return added.Select(ImportView.Of);
    }
}
