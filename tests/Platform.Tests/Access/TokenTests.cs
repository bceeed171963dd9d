using System.Net;
using System.Security.Cryptography;

namespace Sequential.Platform.Tests;

[Collection(GuardedServer.Collection)]
public sealed class TokenTests(GuardedServer server)
{
    private const string Viewer = """{"roles": ["viewer"]}""";

    [Theory]
    [InlineData("\"aud\": \"another\"", "another audience")]
    [InlineData("\"aud\": null", "another audience")]
    [InlineData("\"iss\": \"https://issuer.invalid\"", "another issuer")]
    [InlineData("\"exp\": 1000000000", "has expired")]
    [InlineData("\"exp\": null", "lacks an expiry")]
    [InlineData("\"sub\": null", "no usable sub")]
    public async Task A_token_with_a_wrong_claim_is_refused(string claim, string detail) =>
        (await AskAsync(server.Issuer.Token($$"""{"roles": ["admin"], {{claim}}}"""))).Is(HttpStatusCode.Unauthorized, detail);

    [Fact]
    public async Task Only_the_authority_can_sign()
    {
        using var other = RSA.Create(2048);
        Assert.Equal(HttpStatusCode.OK, (await AskAsync(server.Issuer.Token(Viewer))).Status);
        (await AskAsync(server.Issuer.Token(Viewer, other))).Is(HttpStatusCode.Unauthorized, "not signed");
        (await AskAsync(server.Issuer.UnsignedToken(Viewer))).Is(HttpStatusCode.Unauthorized, "not signed");
        (await AskAsync("a.b.c")).Is(HttpStatusCode.Unauthorized, "malformed");
        (await AskAsync("nonsense")).Is(HttpStatusCode.Unauthorized, "neither a key");
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"roles": ["nurse", "3"], "http://schemas.microsoft.com/ws/2008/06/identity/claims/role": "admin"}""")]
    public async Task A_token_without_a_role_may_do_nothing(string claims) =>
        (await AskAsync(server.Issuer.Token(claims))).Is(HttpStatusCode.Forbidden, "oidc:user-1 has no role");

    [Theory]
    [InlineData("""{"sub": "key:maria"}""", "oidc:key:maria")]
    [InlineData("""{"sub": "1 (ana)\n%é"}""", "oidc:1%20(ana)%0A%25%C3%A9")]
    [InlineData("""{"sub": "1", "preferred_username": "Zoë"}""", "oidc:1 (Zoë)")]
    [InlineData("""{"sub": "1", "preferred_username": "a\u001b[2J"}""", "oidc:1")]
    public void An_identity_is_printable_and_cannot_pass_for_another(string claims, string identity) =>
        Assert.Equal(identity, TokenClaims.Read(server.Issuer.Token(claims).Split('.')[1], new())?.Identity?.Name);

    [Theory]
    [InlineData(
        "resource_access.sequential.roles", """{"resource_access": {"sequential": {"roles": ["Analyst"]}}, "roles": "admin"}""")]
    [InlineData("https://example.org/roles", """{"https://example.org/roles": "analyst"}""")]
    public void Roles_come_from_the_configured_claim(string claim, string claims)
    {
        var user = TokenClaims.Read(server.Issuer.Token(claims).Split('.')[1], new() { RolesClaim = claim });
        Assert.Equal((true, false), (user?.Has(Role.Analyst), user?.Has(Role.Admin)));
    }

    [Fact]
    public async Task An_authority_that_is_down_gives_503()
    {
        await using var node = await AccessNode.StartAsync(
            await Shared.DatabaseAsync(), $"Oidc:Authority=http://127.0.0.1:{FreePort.Next()}", "Oidc:Audience=a",
            "Oidc:ClientId=c");
        (await node.Client(server.Issuer.Token(Viewer)).AskAsync("caller"))
            .Is(HttpStatusCode.ServiceUnavailable, "identity provider");
        (await node.Client().AskAsync("/sign-in/start")).Is(HttpStatusCode.ServiceUnavailable, "identity provider");
    }

    private Task<Answer> AskAsync(string token) => server.Client(token).AskAsync("studies");
}
