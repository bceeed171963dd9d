using System.Net;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class SignInTests(DashboardFixture site)
{
    [Fact]
    public async Task A_key_signs_in_on_every_node_until_it_signs_out()
    {
        await using var tab = await site.OpenAsync();
        tab.Expecting("401");
        await tab.Page.GotoAsync("/design?rr=3");
        await tab.SignInAsync("seq_wrong");
        await tab.CountsAsync("[role=alert]", 1);

        await tab.SignInAsync(await site.Admin.CreateKeyAsync("maria", "viewer"));
        await tab.ShowsAsync("at RR 3");
        await tab.Page.GotoAsync($"{site.Second.Urls.Single()}/design");
        await tab.ShowsAsync("key:maria", "header");

        await tab.PressAsync("Sign out");
        await tab.ShowsAsync("Sign in", "h1");
        await tab.Page.GotoAsync("/");
        await tab.ShowsAsync("Sign in", "h1");
    }

    [Fact]
    public async Task Signing_in_or_out_in_one_tab_does_not_spoil_the_form_of_another()
    {
        await using var first = await site.OpenAsync();
        await first.Page.GotoAsync("/design");
        await using var second = await first.OpenAnotherAsync(site.Url);
        await second.Page.GotoAsync("/import");

        await first.SignInAsync(Clients.AdminKey);
        await second.SignInAsync(Clients.AdminKey);
        await second.ShowsAsync("Import a file", "h1");

        await first.PressAsync("Sign out");
        await second.PressAsync("Sign out");
        await second.ShowsAsync("Sign in", "h1");
    }

    [Fact]
    public async Task An_identity_provider_signs_in_those_who_have_a_role()
    {
        await using var tab = await site.OpenAsync();
        site.Issuer.User = "{}";
        await tab.Page.GotoAsync("/design");
        await tab.FollowAsync("Sign in with your organisation");
        await tab.ShowsAsync("has no role");

        site.Issuer.User = """{"roles": "analyst", "preferred_username": "<i>ana</i>"}""";
        await tab.Page.GotoAsync("/design");
        await tab.FollowAsync("Sign in with your organisation");
        await tab.ShowsAsync("Design a study", "h1");
        await tab.ShowsAsync("oidc:user-1 (<i>ana</i>)", "header");
    }

    [Fact]
    public async Task A_viewer_gets_no_forms_and_refusals_are_pages()
    {
        await site.LoadAsync("study,limit\nviewed,20", "study,period,observed,expected\nviewed,1,9,1");
        await using var tab = await site.VisitAsync("/study?name=viewed", "viewer");
        await tab.ShowsAsync("This signal has not been reviewed");
        await tab.CountsAsync("main form[method=post]", 0);

        tab.Expecting("400", "403", "404");
        (string Path, int Status, string Says)[] refusals =
        [
            ("/import", 403, "needs the role submitter"),
            ("/study?name=%3Cp%3Enone", 404, "No study named '<p>none'"),
            ("/study?name=viewed&version=99", 404, "has only reached version 3"),
            ("/?sort=luck", 400, "In the address, sort: Must be one of"),
            ("/nowhere", 404, "There is no such page"),
        ];
        foreach (var (path, status, says) in refusals)
        {
            Assert.Equal(status, (await tab.Page.GotoAsync(path))?.Status);
            await tab.ShowsAsync(says);
            await tab.ShowsAsync("Sign out", "header");
        }
    }

    [Fact]
    public async Task No_form_works_without_its_token()
    {
        await site.LoadAsync("study,limit\nforged,20");
        await using var tab = await site.VisitAsync("/study?name=forged", "analyst");
        tab.Expecting("400");
        await tab.Page.GetByText("Close this study").ClickAsync();
        await tab.Field("Reason").FillAsync("No token");
        await tab.Field("I understand").CheckAsync();
        await tab.Page.EvaluateAsync("document.querySelector('#close [type=hidden]').remove()");
        await tab.PressAsync("Close for good");
        await tab.ShowsAsync("The form has expired");
        Assert.Equal(StudyStatus.Monitoring, (await site.StudyAsync("forged")).Status);

        var forms = site.First.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods is ["POST"])
            .Select(route => $"/{route.RoutePattern.RawText?.Trim('/')}")
            .Where(path => !path.StartsWith("/api/", StringComparison.Ordinal))
            .ToList();
        Assert.Contains("/import/confirm", forms);
        foreach (var form in forms)
        {
            using var fields = new FormUrlEncodedContent([new("upload", $"{Guid.Empty}"), new("study", "forged-too")]);
            using var answer = await site.Admin.With("Accept: text/html").PostAsync(new Uri(form, UriKind.Relative), fields);
            Assert.Equal((form, HttpStatusCode.BadRequest), (form, answer.StatusCode));
            Assert.Contains("The form has expired", await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task The_policy_stops_inline_script_and_style()
    {
        await using var tab = await site.OpenAsync();
        tab.Expecting("Content Security Policy");
        await tab.Page.GotoAsync("/sign-in");

        Assert.Equal("undefined block", await tab.Page.EvaluateAsync<string>("""
            () => {
                document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
                document.body.setAttribute('style', 'display: none');
                return `${window.ran} ${getComputedStyle(document.body).display}`;
            }
            """));
    }
}
