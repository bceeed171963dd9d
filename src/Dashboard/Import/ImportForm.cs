using Microsoft.AspNetCore.Components;

namespace Sequential.Dashboard;

/// <summary>Imports a file of reports, or one of studies with its table of rates.</summary>
internal sealed class ImportForm() : ConfirmedForm("/import", Role.Submitter)
{
    private const string FileName = "fileName", FileUpload = "fileUpload", RatesUpload = "ratesUpload";

    public override IReadOnlyList<FormField> Fields => ImportFields.All;

    public override string Failure => "Nothing was imported.";

    public override string Subject => "the import";

    public override Link PageOf(PageRequest request) => new(Path);

    public override Task<IResult> ShowAsync(PageRequest request) => ImportPageRoutes.ShowAsync(request);

    public override async Task<Outcome<DryRun>> CheckAsync(PageRequest request, CancellationToken cancellation)
    {
        var files = request.Context.Request.Form.Files;
        if (files.GetFile(ImportFields.File.Name) is not { } file)
        {
            return Refusal.Invalid(ImportFields.File.Name, "Choose a file.");
        }

        var rates = files.GetFile(ImportFields.Rates.Name);
        await using var content = file.OpenReadStream();
        await using var table = rates?.OpenReadStream();
        var result = await RunAsync(request, content, table, dryRun: true, cancellation);
        if (result.IsRefused)
        {
            return result.Refusal;
        }

        var uploads = request.Service<Uploads>();
        var by = request.Context.Caller();
        var name = ImportOptions.ShownName(file.FileName) ?? "a file";
        return new DryRun($"Dry run of {name}", ImportPage.DryRun(request, result.Value))
        {
            Held =
            {
                [FileName] = name,
                [FileUpload] = await uploads.KeepAsync(file, by, cancellation),
                [RatesUpload] = rates is null ? "" : await uploads.KeepAsync(rates, by, cancellation),
            },
        };
    }

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        var uploads = request.Service<Uploads>();
        var by = request.Context.Caller();
        var file = await uploads.OpenAsync(request.Values[FileUpload], by);
        if (file.IsRefused)
        {
            return file.Refusal;
        }

        await using var content = file.Value;
        var rates = request.Typed(RatesUpload) is { } id ? await uploads.OpenAsync(id, by) : null;
        if (rates?.Refusal is { } gone)
        {
            return gone;
        }

        await using var table = rates?.Value;
        var result = await RunAsync(request, content, table, dryRun: false, CancellationToken.None);
        if (result.IsRefused)
        {
            // The upload stays, since confirming it again completes an import that was cut off.
            return result.Refusal;
        }

        await DeleteUploadsAsync(request);
        return FormResult.Page(
            $"Imported {request.Typed(FileName)}", "The import is stored.", ImportPage.Done(request, result.Value));
    }

    public override Task CancelAsync(PageRequest request) => DeleteUploadsAsync(request);

    private static async Task DeleteUploadsAsync(PageRequest request)
    {
        var uploads = request.Service<Uploads>();
        await uploads.DeleteAsync(request.Typed(FileUpload), request.Context.Caller());
        await uploads.DeleteAsync(request.Typed(RatesUpload), request.Context.Caller());
    }

    /// <returns>What the import did, or would do.</returns>
    private static async Task<Outcome<RenderFragment>> RunAsync(
        PageRequest request, Stream file, Stream? rates, bool dryRun, CancellationToken cancellation)
    {
        var options =
            ImportFields.Read(request).Select(read => read with { DryRun = dryRun, FileName = request.Typed(FileName) });
        if (options.IsRefused)
        {
            return options.Refusal;
        }

        if (ImportFields.KindOf(request) == UploadKind.Studies)
        {
            return await AddStudiesAsync(request, file, rates, options.Value, cancellation);
        }

        if (rates is not null)
        {
            return Refusal.Invalid(
                ImportFields.Rates.Name, "A table of rates goes with a file of studies, and not with reports.");
        }

        return (await request.Service<ServerImports>().ReportsAsync(file, options.Value, request.Context.Caller(), cancellation))
            .Select(done => ImportView.Of(done, linked: request.May(Role.Viewer)));
    }

    private static async Task<Outcome<RenderFragment>> AddStudiesAsync(
        PageRequest request, Stream file, Stream? rates, ImportOptions options, CancellationToken cancellation)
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
        var table = rates is null ? null : RateFile.Read(rates, ofRates, cancellation);
        if (table?.Refusal is { } refusal)
        {
            return refusal with { Problems = [.. refusal.Problems.Select(
                problem => new Problem(ImportFields.Rates.Name, $"{problem}"))] };
        }

        options = options with { Baseline = table?.Value is { } read ? new(new(), read.Rows) : null };
        return (await request.Service<ServerImports>().StudiesAsync(file, options, request.Context.Caller(), cancellation))
            .Select(done => ImportView.Of(done with { Warnings = [.. table?.Value?.Warnings ?? [], .. done.Warnings] }));
    }
}
