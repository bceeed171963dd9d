using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Npgsql;

namespace Sequential.Silo;

/// <summary>The <c>Sequential</c> section of the configuration.</summary>
internal sealed class ServerSettings
{
    public const string Section = "Sequential";
    public const string DefaultUrl = "http://127.0.0.1:5280";

    /// <summary>Where the embedded PostgreSQL keeps its data.</summary>
    public string? Data { get; init; }

    /// <summary>An Npgsql connection string. Without one, the server runs a PostgreSQL of its own.</summary>
    public string? Postgres { get; init; }

    /// <summary>The folder of PostgreSQL's programs, where they are not found by themselves.</summary>
    public string? PostgresBin { get; init; }

    /// <summary>The port on which silos talk to each other.</summary>
    public int? SiloPort { get; init; }

    public bool IsEmbedded => string.IsNullOrWhiteSpace(Postgres);

    /// <summary>The default does not depend on the current folder, so that a restart from elsewhere finds the same studies.</summary>
    public string DataFolder => Path.GetFullPath(Data is { Length: > 0 } folder
        ? folder
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "sequential"));

    /// <summary>Adds, in rising order of strength, a settings file, <c>SEQUENTIAL_*</c> variables, and the command line's flags.</summary>
    public static void AddSources(IConfigurationBuilder configuration, string? file, IEnumerable<KeyValuePair<string, string?>> flags)
    {
        if (file is not null)
        {
            try
            {
                configuration.AddJsonStream(new MemoryStream(File.ReadAllBytes(file))).AddEnvironmentVariables();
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

    public static ServerSettings From(IConfiguration configuration)
    {
        ServerSettings settings;
        try
        {
            settings = configuration.GetSection(Section).Get<ServerSettings>() ?? new();
        }
        catch (InvalidOperationException fault)
        {
            throw new StartupException(fault.Message, fault);
        }

        if (!settings.IsEmbedded && !NamesAHost(settings.Postgres))
        {
            throw new StartupException("--postgres must be a connection string such as Host=db;Database=sequential;Username=sequential;Password=...");
        }

        return settings.SiloPort is < 1 or > 65_535 ? throw new StartupException("--silo-port must be from 1 to 65535.") : settings;
    }

    // Npgsql's own message may repeat part of the password.
    private static bool NamesAHost(string? connectionString)
    {
        try
        {
            return !string.IsNullOrEmpty(new NpgsqlConnectionStringBuilder(connectionString).Host);
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    // The addresses and the log levels are ASP.NET Core's own settings.
    private static string KeyOf(string name) =>
        name.Equals("Urls", StringComparison.OrdinalIgnoreCase) || name.StartsWith("Logging:", StringComparison.OrdinalIgnoreCase)
            ? name
            : $"{Section}:{name}";
}
