using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Sequential.Platform.Tests;

/// <summary>The server's real access control in front of a few plain routes. Without a silo, it starts in a moment.</summary>
internal sealed class AccessNode(WebApplication app) : IAsyncDisposable
{
    public string Url => app.Urls.Single();

    /// <param name="database">A connection string.</param>
    /// <param name="settings">Such as <c>RateLimit=5</c>.</param>
    public static async Task<AccessNode> StartAsync(string database, params string[] settings)
    {
        string[] host = ["--hostBuilder:reloadConfigOnChange=false", "--urls=http://127.0.0.1:0"];
        var builder = WebApplication.CreateSlimBuilder([.. host, .. settings.Select(each => $"--Sequential:{each}")]);
        builder.Logging.ClearProviders();
        builder.Services.AddSingleton(_ => new Database(database)).AddProblemDetails();
        builder.AddAccess();

        var app = builder.Build();
        app.UseProblemAnswers();
        app.UseAccess();
        MapApi(app);
        MapPages(app);
        await Migrations.ApplyAsync(app.Services.GetRequiredService<Database>(), default);
        await app.PrepareAccessAsync(default);
        await app.StartAsync();
        return new(app);
    }

    public HttpClient Client(string? key = null) => Clients.Of(Url, key);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static void MapApi(WebApplication app)
    {
        var api = app.MapGroup("/api/v1");
        api.MapKeys();
        api.MapMethods("/caller", ["GET", "POST"], Describe).Requires(Role.Viewer);
        api.MapPost("/drain", (HttpRequest request) => request.Body.CopyToAsync(Stream.Null)).Requires(Role.Viewer);
        api.MapGet("/forgotten", () => "open");
        app.MapGet("/metrics", Describe).Requires(Role.Viewer);
    }

    private static void MapPages(WebApplication app)
    {
        app.MapGet("/page", Describe).Requires(Role.Viewer);
        app.MapPost("/page", ([FromForm] string note) => note).Requires(Role.Viewer);
        app.MapPost("/sign-out", Sessions.SignOutAsync).Requires(Role.Viewer);
        app.MapGet("/token", (HttpContext context, IAntiforgery forms) => forms.GetAndStoreTokens(context).RequestToken)
            .Requires(Role.Viewer);
        app.MapGet("/sign-in", (HttpContext context, IAntiforgery forms) => forms.GetAndStoreTokens(context).RequestToken)
            .AllowAnonymous();
        app.MapPost("/sign-in", async ([FromForm] string key, string? returnUrl, HttpContext context, Sessions sessions) =>
            await ((await sessions.SignInWithKeyAsync(context, key, returnUrl))?.WriteAsync(context) ?? Task.CompletedTask))
                .AllowAnonymous();
        app.MapGet("/sign-in/start", async (string? returnUrl, HttpContext context, Sessions sessions) =>
            await ((await sessions.SignInWithOidcAsync(context, returnUrl))?.WriteAsync(context) ?? Task.CompletedTask))
                .AllowAnonymous();
    }

    private static object Describe(HttpContext context) =>
        new { Caller = context.Caller(), Address = context.Address(), context.Request.Scheme };
}
