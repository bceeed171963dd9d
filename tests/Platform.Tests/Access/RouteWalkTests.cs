using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Sequential.Platform.Tests;

[Collection(GuardedServer.Collection)]
public sealed partial class RouteWalkTests(GuardedServer server)
{
    /// <summary>The routes that anyone may call. One that ends in a slash stands for all below it.</summary>
    private static readonly string[] Open =
        ["/health/live", "/health/ready", "/assets/", "/sign-in", "/sign-in/start", "/sign-out"];

    /// <summary>Who may call a route, by the role that it names. Written out, apart from the server's own rule.</summary>
    private static readonly Dictionary<Role, string[]> Allowed = new()
    {
        [Role.Viewer] = ["viewer", "analyst", "admin"],
        [Role.Submitter] = ["submitter", "analyst", "admin"],
        [Role.Analyst] = ["analyst", "admin"],
        [Role.Admin] = ["admin"],
    };

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter { get; }

    [Fact]
    public async Task Every_route_names_a_role_and_turns_away_whoever_lacks_it()
    {
        Dictionary<string, HttpClient> callers = [];
        foreach (var role in Words.All<Role>())
        {
            callers[role] = server.Client(await server.Admin.CreateKeyAsync($"walk-{role}", role));
        }

        var routes = server.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>().ToList();
        Assert.True(routes.Count > 15);
        foreach (var route in routes)
        {
            var path = "/" + Parameter.Replace(route.RoutePattern.RawText ?? "", "1").Trim('/');
            var open = Open.Any(each => each == path || (each.EndsWith('/') && path.StartsWith(each, StringComparison.Ordinal)));
            var needed = Roles.Needed(route.Metadata).ToList();
            Assert.True(open || needed.Count > 0, $"{route.DisplayName} names no role: add .Requires(Role...).");
            Assert.True(
                open == route.Metadata.OfType<IAllowAnonymous>().Any(), $"{route.DisplayName} and the open list disagree.");
            foreach (var method in open ? [] : route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"])
            {
                var isPage = path.Split('/')[1] is not ("api" or "openapi" or "metrics");
                var anonymous = isPage ? HttpStatusCode.Redirect : HttpStatusCode.Unauthorized;
                Assert.Equal((method, path, anonymous), (method, path, await StatusAsync(server.Client(), method, path)));
                Assert.False(!isPage && method != "GET" && needed is [Role.Viewer], $"A viewer may {method} {path}.");
                foreach (var (role, caller) in callers.Where(caller => !needed.All(each => Allowed[each].Contains(caller.Key))))
                {
                    Assert.Equal((role, path, HttpStatusCode.Forbidden), (role, path, await StatusAsync(caller, method, path)));
                }
            }
        }
    }

    [Theory]
    [InlineData("GET", "studies", Role.Viewer)]
    [InlineData("GET", "studies/none/events", Role.Viewer)]
    [InlineData("GET", "/openapi/v1.json", Role.Viewer)]
    [InlineData("POST", "studies/none/reports", Role.Submitter)]
    [InlineData("POST", "imports", Role.Submitter)]
    [InlineData("POST", "imports/studies", Role.Analyst)]
    [InlineData("PUT", "studies/none", Role.Analyst)]
    [InlineData("POST", "studies/none/looks", Role.Analyst)]
    [InlineData("POST", "studies/none/reviews", Role.Analyst)]
    [InlineData("POST", "studies/none/close", Role.Analyst)]
    [InlineData("POST", "studies/none/withdrawals", Role.Analyst)]
    [InlineData("POST", "studies/none/amendments", Role.Analyst)]
    [InlineData("POST", "imports/none/withdrawals", Role.Analyst)]
    [InlineData("POST", "amendments", Role.Analyst)]
    [InlineData("GET", "discoveries", Role.Viewer)]
    [InlineData("GET", "retractions", Role.Viewer)]
    [InlineData("GET", "export?study=none", Role.Viewer)]
    [InlineData("GET", "studies/none/explanation", Role.Viewer)]
    [InlineData("POST", "admin/restore", Role.Admin)]
    [InlineData("POST", "admin/rebuild", Role.Admin)]
    [InlineData("GET", "keys", Role.Admin)]
    [InlineData("POST", "keys", Role.Admin)]
    [InlineData("POST", "keys/none/revoke", Role.Admin)]
    internal async Task A_route_admits_its_role_and_those_that_include_it(string method, string path, Role needed)
    {
        foreach (var role in Words.All<Role>())
        {
            var status = await StatusAsync(server.Client(server.Issuer.Token($$"""{"roles": "{{role}}"}""")), method, path);
            var admitted = status is HttpStatusCode.OK or HttpStatusCode.BadRequest or HttpStatusCode.NotFound;
            Assert.Equal((role, Allowed[needed].Contains(role)), (role, admitted));
        }
    }

    [Fact]
    public async Task Refusals_say_what_to_do()
    {
        var anonymous = await server.Client().AskAsync("studies");
        anonymous.Is(HttpStatusCode.Unauthorized, "SEQUENTIAL_API_KEY");
        Assert.Equal("Bearer", $"{anonymous.Response.Headers.WwwAuthenticate}");

        var viewer = server.Client(await server.Admin.CreateKeyAsync("reader", "viewer"));
        (await viewer.PutAsync("studies/x", "{}"))
            .Is(HttpStatusCode.Forbidden, "needs the role analyst, and key:reader has viewer");
        (await viewer.AskAsync("nothing")).Is(HttpStatusCode.NotFound, "no such route");
    }

    [Fact]
    public async Task OpenApi_declares_the_scheme_and_each_role()
    {
        var document = await server.Admin.AskAsync("/openapi/v1.json");
        Assert.Equal(
            "bearer", $"{document["components"].GetProperty("securitySchemes").GetProperty("bearer").GetProperty("scheme")}");
        var security = document["paths"].GetProperty("/api/v1/keys").GetProperty("post").GetProperty("security");
        Assert.Equal("admin", $"{security[0].GetProperty("bearer")[0]}");
        Assert.Contains("submitter", $"{document["components"].GetProperty("schemas").GetProperty("KeyRequest")}".Split('"'));
    }

    private static async Task<HttpStatusCode> StatusAsync(HttpClient http, string method, string path)
    {
        using var request = new HttpRequestMessage(new(method), path);
        using var response = await http.SendAsync(request);
        return response.StatusCode;
    }
}
