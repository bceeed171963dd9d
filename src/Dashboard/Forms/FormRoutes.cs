using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Dashboard;

/// <summary>Every form is posted, stored once, and answered by a redirect to its result.</summary>
internal static class FormRoutes
{
    /// <summary>How long a second click waits for the first, and how often it looks.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(50), Pause = TimeSpan.FromMilliseconds(100);

    private static readonly Refusal StillStoring = Refusal.Unavailable(
        "This form was sent before, and has not finished. Reload this page in a while. "
        + "If a server stopped meanwhile, fill in the form again: nothing is ever stored twice.");

    private static readonly Refusal Forgotten = Refusal.NotFound(
        "",
        $"This page is no longer kept: dry runs and results last {SentForms.KeptHours} hours, for whoever sent the form. "
        + "Whatever was confirmed is in the study's audit trail.");

    /// <returns>The route that the form is posted to.</returns>
    public static RouteHandlerBuilder MapForm(this IEndpointRouteBuilder pages, PageForm form)
    {
        var routes = pages.MapGroup(form.Path).Requires(form.Needs);
        routes.MapGet("/result", ShowResultAsync);

        // Taking the posted form as a parameter is what demands its antiforgery token.
        if (form is not ConfirmedForm confirmed)
        {
            return routes.MapPost("", (PageRequest request, IFormCollection posted) => SendAsync(form, request, posted));
        }

        routes.MapGet("/dry-run", (PageRequest request) => ShowDryRunAsync(confirmed, request));
        routes.MapPost("/confirm", (PageRequest request, IFormCollection _) => ConfirmAsync(confirmed, request));
        routes.MapPost("/cancel", (PageRequest request, IFormCollection _) => CancelAsync(confirmed, request));
        return routes.MapPost("", (PageRequest request, IFormCollection posted) => CheckAsync(confirmed, request, posted));
    }

    private static async Task<IResult> SendAsync(PageForm form, PageRequest request, IFormCollection posted)
    {
        request = Filled(form, request, ValuesOf(posted));
        var result = await StoreOnceAsync(form, request, IdOf(form, posted));
        return result.IsRefused ? await RefuseAsync(form, request, result.Refusal) : Results.Redirect(result.Value.Address);
    }

    private static async Task<IResult> CheckAsync(ConfirmedForm form, PageRequest request, IFormCollection posted)
    {
        var values = ValuesOf(posted);
        request = Filled(form, request, values);
        var dryRun = await form.CheckAsync(request, request.Context.RequestAborted);
        if (dryRun.IsRefused)
        {
            return await RefuseAsync(form, request, dryRun.Refusal);
        }

        foreach (var (name, value) in dryRun.Value.Held)
        {
            values[name] = value;
        }

        var id = Guid.NewGuid();
        var answer = new FormAnswer($"{new Link($"{form.Path}/dry-run").Showing(id)}", values)
        {
            Title = dryRun.Value.Title,
            Html = await Html.RenderPartAsync(dryRun.Value.Content),
        };
        await request.Service<SentForms>().KeepDryRunAsync(id, request.Context.Caller(), answer);
        return Results.Redirect(answer.Address);
    }

    private static async Task<IResult> ShowDryRunAsync(ConfirmedForm form, PageRequest request)
    {
        if (DryRunOf(form, request) is not { DryRun: { } dryRun } sent)
        {
            return Forgotten.ToResult();
        }

        // Going back must not lead to a page that says that nothing has changed.
        return sent.Result is { } result
            ? Results.Redirect(result.Address)
            : await request.PageAsync(dryRun.Title ?? "", FormPages.DryRun(request, form, sent, dryRun));
    }

    /// <summary>What is stored is what the dry run was given. The confirmation's own fields play no part.</summary>
    private static async Task<IResult> ConfirmAsync(ConfirmedForm form, PageRequest request)
    {
        if (DryRunOf(form, request) is not { DryRun: { } dryRun } sent)
        {
            return Forgotten.ToResult();
        }

        request = Filled(form, request, dryRun.Values);
        var result = await StoreOnceAsync(form, request, sent.Id);
        if (!result.IsRefused)
        {
            return Results.Redirect(result.Value.Address);
        }

        request = request with { Errors = new("The confirmation did not go through.", result.Refusal, form.Fields) };
        if (result.Refusal.Kind != RefusalKind.Unavailable)
        {
            return await form.ShowAsync(request);
        }

        // Confirming again completes what was cut off.
        var stopped = sent with { Stage = FormStage.Stopped };
        return await request.PageAsync(dryRun.Title ?? "", FormPages.DryRun(request, form, stopped, dryRun));
    }

    private static async Task<IResult> CancelAsync(ConfirmedForm form, PageRequest request)
    {
        if (DryRunOf(form, request) is not { DryRun: { } dryRun } sent)
        {
            return Forgotten.ToResult();
        }

        if (sent.Result is { } result)
        {
            return Results.Redirect(result.Address);
        }

        request = Filled(form, request, dryRun.Values);
        await form.CancelAsync(request);
        return Results.Redirect($"{request.Here.Showing(sent.Id)}");
    }

    private static async Task<IResult> ShowResultAsync(PageRequest request) =>
        request.Sent?.Result is { Title: { } title } result
            ? await request.PageAsync(title, FormPages.Result(result))
            : Forgotten.ToResult();

    private static async Task<Outcome<FormAnswer>> StoreOnceAsync(PageForm form, PageRequest request, Guid id)
    {
        var sentForms = request.Service<SentForms>();
        var by = request.Context.Caller();
        for (var waited = TimeSpan.Zero; !await sentForms.TryStartAsync(id, by); waited += Pause)
        {
            if (await sentForms.FindAsync(id, by) is { Result: { } first })
            {
                return first;
            }

            if (waited >= Patience)
            {
                return StillStoring;
            }

            await Task.Delay(Pause, request.Context.RequestAborted);
        }

        FormAnswer? answer = null;
        try
        {
            var result = await form.StoreAsync(request);
            if (result.IsRefused)
            {
                return result.Refusal;
            }

            answer = await AnswerOfAsync(form, result.Value, id);
            return answer;
        }
        finally
        {
            await sentForms.FinishAsync(id, by, answer);
        }
    }

    private static async Task<FormAnswer> AnswerOfAsync(PageForm form, FormResult result, Guid id)
    {
        var next = result.Next ?? new Link($"{form.Path}/result");
        var hasNothingToShow = result is { Notice: null, Kept.Count: 0 };
        return new($"{(hasNothingToShow ? next : next.Showing(id))}", result.Kept)
        {
            Notice = result.Notice,
            Title = result.Title,
            Html = result.Content is null ? null : await Html.RenderPartAsync(result.Content),
        };
    }

    /// <summary>A dry run is confirmed only by the form that it was made for.</summary>
    private static SentForm? DryRunOf(ConfirmedForm form, PageRequest request) =>
        request.Sent?.DryRun?.Address.StartsWith($"{form.Path}/dry-run?", StringComparison.Ordinal) == true ? request.Sent : null;

    private static Task<IResult> RefuseAsync(PageForm form, PageRequest request, Refusal refusal) =>
        form.ShowAsync(request with { Errors = new(form.Failure, refusal, form.Fields) });

    private static PageRequest Filled(PageForm form, PageRequest request, Dictionary<string, string> values)
    {
        request = request with { Values = values, Here = new(form.Path) };
        return request with { Here = form.PageOf(request) };
    }

    private static Dictionary<string, string> ValuesOf(IFormCollection posted) =>
        posted.Where(field => field.Key != PageRequest.TokenName).ToDictionary(field => field.Key, field => $"{field.Value}");

    /// <summary>The token differs each time that a page is shown, so only a repeat of the same sending has the same id.</summary>
    private static Guid IdOf(PageForm form, IFormCollection posted)
    {
        var fields = posted.Select(field => $"{field.Key}={field.Value}").Prepend(form.Path);
        return new(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(fields)).AsSpan(0, 16));
    }
}
