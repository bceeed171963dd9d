using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Sequential.Platform.Tests;

internal static class Certificates
{
    /// <summary>Writes a certificate and its key to one PEM file, and gives its path.</summary>
    public static string NewCertificate(
        this TemporaryFolder folder, string name, string? signer = null, int daysLeft = 1, bool isAuthority = false)
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(
            new X509BasicConstraintsExtension(isAuthority || signer is null, false, 0, critical: true));
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(daysLeft));
        using var issuer = signer is null ? null : X509Certificate2.CreateFromPemFile(signer);
        using var certificate =
            issuer is null ? request.CreateSelfSigned(from, to) : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1]);
        File.WriteAllText(folder.Combine(name), $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
        return folder.Combine(name);
    }
}
