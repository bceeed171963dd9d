using Microsoft.AspNetCore.Mvc;

namespace Sequential.Dashboard;

internal static class ImportPageRoutes
{
    /// <summary>The file, and some mebibytes for a table of rates and the form's other fields.</summary>
    private const long MostFormBytes = FileLimits.MaxBytes + (16 * 1024 * 1024);

    public static void MapImportPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet("/import", ShowAsync).Requires(Role.Submitter);
        pages.MapForm(new ImportForm()).TakesFiles();
        pages.MapForm(new ImportWithdrawalForm());
    }

    public static async Task<IResult> ShowAsync(PageRequest request)
    {
        var protocols = await request.Service<ProtocolStore>().ListAsync(request.Context.RequestAborted);
        return await request.PageAsync("Import", ImportPage.Of(request, [.. (protocols.Value ?? []).Select(one => one.Name)]));
    }

    /// <summary>The antiforgery check reads a form before its route runs, so the route's limits must be declared.</summary>
    public static void TakesFiles(this RouteHandlerBuilder route) => route
        .WithMetadata(new RequestSizeLimitAttribute(MostFormBytes))
        .WithFormOptions(multipartBodyLengthLimit: FileLimits.MaxBytes);
}
