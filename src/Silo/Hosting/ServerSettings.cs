using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Configuration;

namespace Sequential.Silo;

/// <summary>The <c>Sequential</c> section of the configuration.</summary>
public sealed class ServerSettings
{
    internal const string Section = "Sequential";
    public const string DefaultUrl = "http://127.0.0.1:5280";

    /// <summary>Where the embedded PostgreSQL keeps its data.</summary>
    public string? Data { get; init; }

    /// <summary>
    /// An Npgsql connection string or a <c>postgres://</c> URI. Without one, the server runs a PostgreSQL of its own.
    /// </summary>
    public string? Postgres { get; init; }

    /// <summary>The folder of PostgreSQL's programs, where they are not found by themselves.</summary>
    public string? PostgresBin { get; init; }

    /// <summary>The amqp:// or amqps:// URI of the broker that brings reports and takes signals.</summary>
    public string? RabbitMq { get; init; }

    /// <summary>Whether queued messages are rejected unless an admin has bound their sender.</summary>
    public bool RequireBoundSenders { get; init; }

    /// <summary>Where each signal is posted.</summary>
    public string? WebhookUrl { get; init; }

    /// <summary>The key that signs those posts.</summary>
    public string? WebhookSecret { get; init; }

    /// <summary>Where each retraction of a signal is posted.</summary>
    public string? RetractionWebhookUrl { get; init; }

    /// <summary>The key that signs those posts, if it is not that of the signals.</summary>
    public string? RetractionWebhookSecret { get; init; }

    /// <summary>The port on which silos talk to each other.</summary>
    public int? SiloPort { get; init; }

    /// <summary>The IP address on which the silo listens, and by which the others reach it. Loopback unless set.</summary>
    public string? SiloAddress { get; init; }

    /// <summary>The PEM file of the certificate by which a cluster's silos know each other.</summary>
    public string? SiloCertificate { get; init; }

    /// <summary>The PEM file of its private key, unless that is in the same file.</summary>
    public string? SiloKey { get; init; }

    /// <summary>A PEM file of the certificates whose holders, and whatever they sign, are silos. By default, this one.</summary>
    public string? SiloTrust { get; init; }

    /// <summary>Set only while a running cluster turns TLS on.</summary>
    public SiloTlsStep? SiloTls { get; init; }

    /// <summary>How long a stopping node goes on serving after it has stopped being ready.</summary>
    public double? DrainSeconds { get; init; }

    /// <summary>How long a study stays in memory after its last write, while memory lasts.</summary>
    public double? IdleSeconds { get; init; }

    /// <summary>Can raise <see cref="MostResidents"/>. Above 0 it also overrules <see cref="IdleSeconds"/>.</summary>
    public int? ResidentStudies { get; init; }

    /// <summary><c>text</c> or <c>json</c>.</summary>
    public string LogFormat { get; init; } = "text";

    public bool IsEmbedded => string.IsNullOrWhiteSpace(Postgres);

    public IPEndPoint SiloEndpoint =>
        new(string.IsNullOrEmpty(SiloAddress) ? IPAddress.Loopback : IPAddress.Parse(SiloAddress), SiloPort ?? 11_111);

    public TimeSpan DrainDelay => TimeSpan.FromSeconds(DrainSeconds ?? (IsEmbedded ? 0 : 2));

    /// <summary>
    /// By default a study stays for monthly reports. Loading every study makes a week's import nearly twice as long.
    /// </summary>
    public TimeSpan IdleTime => this switch
    {
        { ResidentStudies: > 0 } => TimeSpan.FromDays(35),
        { IdleSeconds: { } seconds } => TimeSpan.FromSeconds(seconds),
        { ResidentStudies: 0 } => TimeSpan.FromSeconds(120),
        _ => TimeSpan.FromDays(35),
    };

    /// <summary>How many studies a node keeps in memory.</summary>
    /// <remarks>The setting cannot lower it, since in the first release it counted only idle studies.</remarks>
    public int MostResidents => Math.Max(ResidentStudies ?? 0, 20_000);

    /// <summary>
    /// The default does not depend on the current folder, so that a restart from elsewhere finds the same studies.
    /// </summary>
    public string DataFolder => Path.GetFullPath(Data is { Length: > 0 } folder
        ? folder
        : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "sequential"));

    /// <summary>
    /// Adds, in rising order of strength, a settings file, <c>SEQUENTIAL_*</c> variables, and the command line's flags.
    /// </summary>
    internal static void AddSources(
        IConfigurationBuilder configuration, string? file, IEnumerable<KeyValuePair<string, string?>> flags)
    {
        if (file is not null)
        {
            try
            {
                // Copied out, since a stream can be read only once and the sources are loaded again whenever one is added.
                var settings = new ConfigurationBuilder().AddJsonStream(new MemoryStream(File.ReadAllBytes(file))).Build();
                configuration.AddInMemoryCollection(settings.AsEnumerable()).AddEnvironmentVariables();
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or JsonException or FormatException)
            {
                throw new StartupException($"--settings: '{file}' cannot be read. {fault.Message}", fault);
            }
        }

        var variables = new ConfigurationBuilder().AddEnvironmentVariables("SEQUENTIAL_").Build().AsEnumerable();
        foreach (var source in new[] { variables, flags })
        {
            configuration.AddInMemoryCollection(source
                .Where(setting => setting.Value is not null)
                .Select(setting => KeyValuePair.Create(KeyOf(setting.Key), setting.Value)));
        }
    }

    internal static T Bind<T>(IConfiguration configuration)
        where T : new()
    {
        try
        {
            return configuration.GetSection(Section).Get<T>() ?? new();
        }
        catch (InvalidOperationException fault)
        {
            throw new StartupException(fault.Message, fault);
        }
    }

    internal static ServerSettings From(IConfiguration configuration)
    {
        var settings = Bind<ServerSettings>(configuration);
        return settings.Fault() is { } mistake ? throw new StartupException(mistake) : settings;
    }

    private static bool IsOneAddress(string text) =>
        IPAddress.TryParse(text, out var address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any);

    // The addresses and the log levels are ASP.NET Core's own settings.
    private static string KeyOf(string name) =>
        name.Equals("Urls", StringComparison.OrdinalIgnoreCase) || name.StartsWith("Logging:", StringComparison.OrdinalIgnoreCase)
            ? name
            : $"{Section}:{name}";

    private string? Fault() => this switch
    {
        { SiloPort: < 1 or > 65_535 } => "--silo-port must be from 1 to 65535.",
        { SiloAddress.Length: > 0, IsEmbedded: true } => "--silo-address is for a cluster, which needs --postgres.",
        { SiloAddress: [_, ..] address } when !IsOneAddress(address) =>
            "--silo-address must be the one IP address by which the other servers reach this one, such as 10.0.0.5.",
        { SiloTls: not (null or SiloTlsStep.Accept or SiloTlsStep.Connect or SiloTlsStep.Require) } =>
            "SEQUENTIAL_SILOTLS must be accept, connect or require.",
        { SiloCertificate: null or "" } and ({ SiloTls: not null } or { SiloKey.Length: > 0 } or { SiloTrust.Length: > 0 }) =>
            "TLS between silos needs SEQUENTIAL_SILOCERTIFICATE too.",
        { DrainSeconds: not (null or (>= 0 and <= 600)) } => "SEQUENTIAL_DRAINSECONDS must be from 0 to 600.",
        { IdleSeconds: not (null or (>= 1 and <= 1_000_000)) } => "SEQUENTIAL_IDLESECONDS must be from 1 to 1,000,000.",
        { ResidentStudies: < 0 } => "SEQUENTIAL_RESIDENTSTUDIES must be 0 or more.",
        { LogFormat: not ("text" or "json") } => "SEQUENTIAL_LOGFORMAT must be text or json.",
        _ => null,
    };
}
