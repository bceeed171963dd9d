using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Mvc;

namespace Sequential.Dashboard;

internal static class ImportPageRoutes
{
    /// <summary>The file, and a mebibyte for the form's other fields.</summary>
    private const long MostFormBytes = FileLimits.MaxBytes + (1024 * 1024);

    private static readonly Refusal Gone = Refusal.NotFound(
        "", $"This upload was imported or cancelled already, or is over {Uploads.KeptMinutes} minutes old. Upload it again.");

    public static void MapImportPage(this IEndpointRouteBuilder pages)
    {
        var import = pages.MapGroup("/import").Requires(Role.Submitter);
        import.MapGet("", ShowAsync);

        // The antiforgery check reads the form before the route runs, so its limits must be declared.
        import.MapPost("", PreviewAsync)
            .WithMetadata(new RequestSizeLimitAttribute(MostFormBytes))
            .WithFormOptions(multipartBodyLengthLimit: FileLimits.MaxBytes);
        import.MapPost("/confirm", ConfirmAsync);
        import.MapPost("/cancel", async ([FromForm] Guid upload, HttpContext context, Uploads uploads) =>
        {
            await uploads.DeleteAsync(upload, context.Caller());
            return Results.Redirect("/import");
        });
    }

    public static Task<IResult> ShowAsync(Visit visit) => visit.PageAsync("Import", ImportPage.Form(visit), visit.Status);

    private static async Task<IResult> PreviewAsync(
        Visit visit, IFormCollection form, ServerImports imports, Uploads uploads, CancellationToken stop)
    {
        visit = visit with { Form = form };
        if (form.Files.GetFile("file") is not { } file)
        {
            return await ShowAsync(visit with { Refusal = Refusal.Invalid("file", "Choose a file.") });
        }

        await using var content = file.OpenReadStream();
        var upload = Upload.Read(visit, file.FileName);
        var preview = upload.IsRefused ? upload.Refusal : await RunAsync(visit, imports, upload.Value, content, dryRun: true);
        if (upload.IsRefused || preview.IsRefused)
        {
            return await ShowAsync(visit with { Refusal = preview.Refusal });
        }

        await using var again = file.OpenReadStream();
        var id = await uploads.KeepAsync(upload.Value, again, visit.Context.Caller(), stop);
        return await visit.PageAsync("Dry run", ImportPage.Preview(visit, upload.Value, id, preview.Value));
    }

    private static async Task<IResult> ConfirmAsync(
        Visit visit, [FromForm(Name = "upload")] Guid id, ServerImports imports, Uploads uploads, CancellationToken stop)
    {
        visit = visit with { Here = new("/import") };
        await using var content = SpooledFile.Create();
        if (await uploads.ReadAsync(id, visit.Context.Caller(), content, stop) is not { } upload)
        {
            return await ShowAsync(visit with { Refusal = Gone });
        }

        var result = await RunAsync(visit, imports, upload, content, dryRun: false);
        if (result.IsRefused)
        {
            // The upload stays, since running it again completes an import that was cut off.
            visit = visit with { Refusal = result.Refusal };
            return await visit.PageAsync("Import", ImportPage.Stopped(visit, upload, id), visit.Status);
        }

        await uploads.DeleteAsync(id, visit.Context.Caller());
        return await visit.PageAsync("Imported", ImportPage.Done(visit, upload, result.Value));
    }

    /// <returns>What the import did, or would do.</returns>
    private static async Task<Outcome<RenderFragment>> RunAsync(
        Visit visit, ServerImports imports, Upload upload, Stream content, bool dryRun)
    {
        var (context, linked) = (visit.Context, visit.May(Role.Viewer));
        var options = upload.Options with
        {
            DryRun = dryRun,
            Sites = context.Sites(),
            FileName = ImportOptions.ShownName(upload.FileName),
        };

        // Closing the tab must not stop a confirmed import halfway.
        var stop = dryRun ? context.RequestAborted : default;
        return !visit.May(upload.Needs)
            ? new Refusal(RefusalKind.Forbidden, [new("kind", $"This kind of file needs the role {upload.Needs.Word()}.")])
            : upload.Kind == UploadKind.Studies
                ? (await imports.StudiesAsync(content, options, context.Caller(), stop))
                    .Select(done => ImportView.Of(done, linked))
                : (await imports.ReportsAsync(content, options, context.Caller(), stop))
                    .Select(done => ImportView.Of(done, linked));
    }
}
