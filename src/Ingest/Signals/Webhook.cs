using System.Security.Cryptography;
using System.Text;

namespace Sequential.Ingest;

/// <summary>A receiver of signals and the key shared with it. Its URL may hold a token, so neither is ever shown.</summary>
public sealed class Webhook
{
    private const string SecretPrefix = "whsec_";
    private const int ShortestKeyBytes = 24;

    private readonly byte[] _key;

    private Webhook(Uri url, byte[] key)
    {
        Url = url;
        _key = key;
    }

    public Uri Url { get; }

    public static Outcome<Webhook> Parse(string? url, string? secret, string setting = "Webhook")
    {
        if (!Uri.TryCreate(url?.Trim(), UriKind.Absolute, out var address)
            || address is not { Scheme: "http" or "https", UserInfo: "" })
        {
            return Refusal.Invalid(
                $"{setting}Url", "Must be an address such as https://example.org/signals, without a user or password.");
        }

        secret = secret?.Trim() ?? "";
        var key = new byte[secret.Length];
        if (!secret.StartsWith(SecretPrefix, StringComparison.Ordinal)
            || !Convert.TryFromBase64String(secret[SecretPrefix.Length..], key, out var length)
            || length < ShortestKeyBytes)
        {
            return Refusal.Invalid(
                $"{setting}Secret", "Must be whsec_ and at least 24 random bytes in base64: whsec_$(openssl rand -base64 32).");
        }

        return new Webhook(address, key[..length]);
    }

    /// <summary>The signature of Standard Webhooks, version 1.</summary>
    internal string Sign(string id, string timestamp, ReadOnlySpan<byte> body) =>
        "v1," + Convert.ToBase64String(
            HMACSHA256.HashData(_key.AsSpan(), [.. Encoding.UTF8.GetBytes($"{id}.{timestamp}."), .. body]));
}
