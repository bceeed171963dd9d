using Microsoft.AspNetCore.Components;

namespace Sequential.Dashboard;

/// <summary>Each form leads to its dry run, which holds the same fields again for the confirmation.</summary>
internal static class CorrectionPageRoutes
{
    public static void MapCorrectionPages(this IEndpointRouteBuilder pages)
    {
        pages.MapCorrection("/study/withdraw", WithdrawAsync);
        pages.MapCorrection("/study/amend", AmendAsync);
        pages.MapCorrection("/import/withdraw", WithdrawImportAsync);
    }

    private static void MapCorrection(
        this IEndpointRouteBuilder pages, string path, Func<Visit, Correcting, Task<Outcome<RenderFragment>>> correct) => pages
        .MapPost(path, async (Visit visit, IFormCollection form) =>
        {
            var (study, action) = (visit.Here["name"], visit.Here);
            visit = visit with { Form = form, Here = study is null ? new("/import") : Link.Study(study) };
            var dryRun = visit.Typed("confirmed") is null;
            var result = await correct(visit, new(visit.Context.Caller(), dryRun));
            visit = visit with { Refusal = result.Refusal };
            return await (result.IsRefused
                ? (study is null ? ImportPageRoutes.ShowAsync(visit) : StudyPageRoutes.ShowAsync(visit))
                : dryRun ? visit.PageAsync("Dry run", CorrectionView.Preview(visit, action, result.Value))
                : visit.PageAsync("Corrected", CorrectionView.Done(visit, result.Value)));
        })
        .Requires(Role.Analyst).WithQuery(StudyPageRoutes.StudyName);

    private static async Task<Outcome<RenderFragment>> WithdrawAsync(Visit visit, Correcting how)
    {
        var typed = visit.Typed("submission");
        var withdrawal = new Withdrawal
        {
            Version = Number.ParseWhole(typed),
            Period = visit.Typed("ofPeriod"),
            Site = visit.Typed("site"),
            Stratum = visit.Typed("stratum"),
            Reason = visit.Typed("why"),
            Confirmation = visit.Typed("confirmation"),
        };
        return typed is not null && withdrawal.Version is null
            ? Refusal.Invalid("submission", Number.WholeFault(typed))
            : (await Get<StudyCommands>(visit).WithdrawAsync(visit.Here["name"] ?? "", withdrawal, how.By, how.DryRun))
            .Select(CorrectionView.Of);
    }

    private static async Task<Outcome<RenderFragment>> WithdrawImportAsync(Visit visit, Correcting how)
    {
        // Closing the tab must not stop a confirmed withdrawal halfway.
        var stop = how.DryRun ? visit.Context.RequestAborted : CancellationToken.None;
        var withdrawal = new ImportWithdrawal(visit.Typed("why"), visit.Typed("confirmation"));
        var outcome = await Get<NetworkCorrections>(visit).WithdrawImportAsync(visit.Typed("id") ?? "", withdrawal, how, stop);
        return outcome.Select(CorrectionView.Of);
    }

    private static async Task<Outcome<RenderFragment>> AmendAsync(Visit visit, Correcting how)
    {
        var rates = Array.ConvertAll(visit.Lines("rates"), CorrectionWording.ParseRate);
        var amendment = new Amendment
        {
            AddSites = visit.Lines("addSite"),
            DropSites = visit.Lines("dropSite"),
            From = visit.Typed("from"),
            BaselineRates = [.. rates.Select(rate => rate.Value).OfType<BaselineRate>()],
            Reason = visit.Typed("why"),
        };
        return Array.Find(rates, rate => rate.IsRefused)?.Refusal ?? (visit.Typed("everywhere") is null
            ? (await Get<StudyCommands>(visit).AmendAsync(visit.Here["name"] ?? "", amendment, how.By, how.DryRun))
            .Select(CorrectionView.Of)
            : (await Get<NetworkCorrections>(visit).AmendAsync(amendment, null, how, CancellationToken.None))
            .Select(CorrectionView.Of));
    }

    private static T Get<T>(Visit visit)
        where T : notnull => visit.Context.RequestServices.GetRequiredService<T>();
}
