using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Sequential.Harness;

/// <summary>A small OpenID Connect provider on loopback. It signs without the library that checks its tokens.</summary>
public sealed class LocalIssuer : IAsyncDisposable
{
    public const string Audience = "sequential-api";
    public const string ClientId = "sequential-web";

    private const string KeyId = "test";

    private readonly RSA _key = RSA.Create(2048);
    private readonly ConcurrentDictionary<string, (string Challenge, string RedirectUri, JsonObject Claims)> _codes = [];
    private readonly WebApplication _app;

    private LocalIssuer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(Url);
        builder.Services.AddRoutingCore();
        _app = builder.Build();
        _app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = Url,
            jwks_uri = $"{Url}/keys",
            authorization_endpoint = $"{Url}/authorize",
            token_endpoint = $"{Url}/token",
        });
        _app.MapGet("/keys", () => new { keys = new[] { PublicKey() } });
        _app.MapGet("/authorize", Authorize);
        _app.MapPost("/token", RedeemAsync);
    }

    public string Url { get; } = $"http://127.0.0.1:{FreePort.Next()}";

    /// <summary>The claims, as JSON, of whoever signs in next. The provider asks for no password.</summary>
    public string User { get; set; } = "{}";

    public static async Task<LocalIssuer> StartAsync()
    {
        var issuer = new LocalIssuer();
        await issuer._app.StartAsync();
        return issuer;
    }

    /// <param name="claims">JSON that adds to or replaces the claims of a good token. Null removes one.</param>
    /// <param name="signer">Another key than the published one.</param>
    public string Token(string claims, RSA? signer = null) => Sign(Claims(claims), signer ?? _key);

    public string UnsignedToken(string claims) => $"{Encode(new { alg = "none" })}.{Encode(Claims(claims))}.";

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _key.Dispose();
    }

    private static string Encode(object value) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(value));

    private static string Sign(JsonObject claims, RSA key)
    {
        var signed = $"{Encode(new { alg = "RS256", typ = "JWT", kid = KeyId })}.{Encode(claims)}";
        var signature = key.SignData(Encoding.ASCII.GetBytes(signed), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        return $"{signed}.{Base64Url.EncodeToString(signature)}";
    }

    private JsonObject Claims(string changes)
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        JsonObject claims = new() { ["iss"] = Url, ["aud"] = Audience, ["sub"] = "user-1", ["iat"] = now, ["exp"] = now + 600 };
        foreach (var (name, value) in JsonNode.Parse(changes)?.AsObject() ?? [])
        {
            claims.Remove(name);
            if (value is not null)
            {
                claims[name] = value.DeepClone();
            }
        }

        return claims;
    }

    private object PublicKey()
    {
        var key = _key.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64Url.EncodeToString(key.Modulus), Base64Url.EncodeToString(key.Exponent));
        return new { kty = "RSA", kid = KeyId, n, e };
    }

    private IResult Authorize(HttpRequest request)
    {
        var query = request.Query;
        if (query["client_id"] != ClientId || query["response_type"] != "code" || query["code_challenge_method"] != "S256")
        {
            return Results.BadRequest();
        }

        var (code, claims) = (RandomNumberGenerator.GetHexString(32), Claims(User));
        claims["aud"] = ClientId;
        claims.TryAdd("nonce", $"{query["nonce"]}");
        _codes[code] = ($"{query["code_challenge"]}", $"{query["redirect_uri"]}", claims);
        return Results.Redirect($"{query["redirect_uri"]}?code={code}&state={Uri.EscapeDataString($"{query["state"]}")}");
    }

    private async Task<IResult> RedeemAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var challenge = Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes($"{form["code_verifier"]}")));
        return _codes.TryRemove($"{form["code"]}", out var grant) && grant.Challenge == challenge
            && grant.RedirectUri == form["redirect_uri"]
            ? Results.Json(new { token_type = "Bearer", access_token = "unused", id_token = Sign(grant.Claims, _key) })
            : Results.BadRequest(new { error = "invalid_grant" });
    }
}
