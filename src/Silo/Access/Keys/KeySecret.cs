using System.Security.Cryptography;
using System.Text;

namespace Sequential.Silo;

internal static class KeySecret
{
    /// <summary>Lets people and secret scanners know a key when they see one.</summary>
    public const string Prefix = "seq_";

    private const string Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    /// <summary>256 bits.</summary>
    private const int Characters = 43;

    public static string New() => Prefix + RandomNumberGenerator.GetString(Alphabet, Characters);

    public static bool HasForm(string secret) =>
        secret.Length == Prefix.Length + Characters && secret.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>A slow hash would add nothing: there is no list of likely keys to try.</summary>
    public static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));
}
