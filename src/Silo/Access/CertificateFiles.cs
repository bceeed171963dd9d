using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Sequential.Silo;

/// <summary>Reads the PEM files that settings name.</summary>
internal static class CertificateFiles
{
    /// <param name="setting">Named in a refusal.</param>
    /// <param name="path">The certificate.</param>
    /// <param name="keyPath">Its private key, unless that is in the same file.</param>
    /// <exception cref="StartupException">They cannot be read, or do not belong together.</exception>
    public static X509Certificate2 WithKey(string setting, string path, string? keyPath) => Read(setting, () =>
    {
        // Windows and macOS cannot use a key for TLS as it comes from PEM.
        using var read = X509Certificate2.CreateFromPemFile(path, string.IsNullOrWhiteSpace(keyPath) ? null : keyPath);
        return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), password: null);
    });

    /// <exception cref="StartupException">The file cannot be read.</exception>
    public static X509Certificate2Collection All(string setting, string path) => Read(setting, () =>
    {
        X509Certificate2Collection all = [];
        all.ImportFromPemFile(path);
        return all;
    });

    private static T Read<T>(string setting, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (
            fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new StartupException(
                $"{setting} cannot be used: {fault.Message.TrimEnd('.')}. Give PEM files, with a key that has no password.",
                fault);
        }
    }
}
