using System.Security.Cryptography.X509Certificates;

namespace Sequential.Silo;

/// <summary>Decides which certificates are silos': those that are trusted, and those that one of them issued itself.</summary>
/// <remarks>
/// .NET trusts only roots, and everything under them. An intermediate authority that is kept for the silos would then need its
/// root, which would admit every certificate of the organisation.
/// </remarks>
internal sealed class SiloTrust(X509Certificate2Collection listed)
{
    /// <summary>An authority that is listed together with one beneath it only completes that one's chain.</summary>
    private readonly List<X509Certificate2> _trusted =
        [.. listed.Where(one => !listed.Any(other => IsIntermediate(other) && IsNamedAsIssuer(one, other)))];

    /// <summary>It checks signatures, dates and uses, and asks nothing of the network. Whom to trust is left to us.</summary>
    public X509ChainPolicy NewPolicy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.ExtraStore.AddRange(listed);
        policy.ApplicationPolicy.Add(new("1.3.6.1.5.5.7.3.1", "Server authentication"));
        policy.ApplicationPolicy.Add(new("1.3.6.1.5.5.7.3.2", "Client authentication"));
        return policy;
    }

    /// <returns>Why the certificate's holder is no silo, or null if it is one.</returns>
    public X509ChainStatusFlags? FaultOf(X509Certificate2 certificate)
    {
        const X509ChainStatusFlags UnknownRoot = X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain;

        using var chain = new X509Chain { ChainPolicy = NewPolicy() };
        if (!chain.Build(certificate))
        {
            return chain.ChainStatus.Select(fault => fault.Status).FirstOrDefault(status => (status & ~UnknownRoot) != 0);
        }

        var holderAndIssuer = chain.ChainElements.Take(2).Select(element => element.Certificate);
        return holderAndIssuer.Any(IsTrusted) ? null : X509ChainStatusFlags.UntrustedRoot;
    }

    private static bool IsIntermediate(X509Certificate2 certificate) =>
        !IsNamedAsIssuer(certificate, certificate)
        && certificate.Extensions.OfType<X509BasicConstraintsExtension>().Any(constraint => constraint.CertificateAuthority);

    private static bool IsNamedAsIssuer(X509Certificate2 issuer, X509Certificate2 certificate) =>
        issuer.SubjectName.RawData.SequenceEqual(certificate.IssuerName.RawData);

    private bool IsTrusted(X509Certificate2 certificate) =>
        _trusted.Exists(trusted => trusted.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span));
}
