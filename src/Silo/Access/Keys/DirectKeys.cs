using Microsoft.Extensions.Configuration;
using Sequential.Silo.Embedded;

namespace Sequential.Silo;

/// <summary>The keys of a server that need not be running, for whoever can reach its database or its data folder.</summary>
public static class DirectKeys
{
    /// <summary>The name is the system's word for who ran the command; the database's own log says who connected.</summary>
    public static string Operator => Callers.OperatorPrefix + Text.Printable(Environment.UserName);

    /// <exception cref="StartupException">The database cannot be used.</exception>
    public static async Task<T> UseAsync<T>(
        string? data, string? postgres, Func<KeyStore, Task<T>> use, CancellationToken cancellation)
    {
        using var configuration = new ConfigurationManager();
        ServerSettings.AddSources(
            configuration, null, new Dictionary<string, string?> { ["Data"] = data, ["Postgres"] = postgres ?? "" });
        var settings = ServerSettings.From(configuration);
        await using var embedded = settings.IsEmbedded
            ? await EmbeddedPostgres.StartAsync(settings.DataFolder, settings.PostgresBin, cancellation)
            : null;
        await using var database = new Database(embedded?.ConnectionString ?? PostgresSetting.Parse(settings.Postgres));
        try
        {
            await Migrations.ApplyAsync(database, cancellation);
            return await use(new(database, TimeProvider.System));
        }
        catch (Exception fault) when (PostgresSetting.Explain(fault) is { } explanation)
        {
            throw new StartupException(explanation, fault);
        }
    }
}
