using System.Text.Encodings.Web;
using System.Text.Unicode;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging.Abstractions;

namespace Sequential.Dashboard;

/// <summary>Renders Razor once, with no server. Razor escapes every value but a <see cref="MarkupString"/>.</summary>
/// <remarks>Most templates are functions, because a component's parameters must be public and our types are not.</remarks>
public static class Html
{
    public const string ContentType = "text/html; charset=utf-8";

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private static readonly ServiceProvider Services =
        new ServiceCollection().AddSingleton(HtmlEncoder.Create(UnicodeRanges.All)).BuildServiceProvider();

    internal static async Task<string> RenderAsync(RenderFragment document) =>
        "<!DOCTYPE html>\n" + await RenderPartAsync(document);

    internal static async Task<string> RenderPartAsync(RenderFragment part)
    {
        await using var renderer = new HtmlRenderer(Services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(Root.Content)] = part });
        return await renderer.Dispatcher.InvokeAsync(
            async () => (await renderer.RenderComponentAsync<Root>(parameters)).ToHtmlString());
    }

    /// <summary>Answers with <paramref name="content"/> inside the dashboard's frame.</summary>
    public static async Task<IResult> PageAsync(
        this PageRequest request, string title, RenderFragment content, int? status = null)
    {
        request.Context.Response.Headers.ContentSecurityPolicy = Policy;
        status ??= request.Errors?.Refusal.ToDetails().Status;
        return TypedResults.Text(await RenderAsync(Frame.Of(request, title, content)), ContentType, statusCode: status);
    }

    private sealed class Root : ComponentBase
    {
        [Parameter]
        public RenderFragment? Content { get; set; }

        protected override void BuildRenderTree(RenderTreeBuilder builder) => builder.AddContent(0, Content);
    }
}
