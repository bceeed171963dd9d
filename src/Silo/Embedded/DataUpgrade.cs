using Microsoft.Extensions.Configuration;

namespace Sequential.Silo.Embedded;

/// <summary>What moving a data folder did.</summary>
/// <param name="From">The major version that it had.</param>
/// <param name="To">The one that it has.</param>
/// <param name="Rows">How many rows were copied and compared.</param>
/// <param name="Kept">Where the old files are. Null if there was nothing to do.</param>
public sealed record Upgraded(int From, int To, long Rows, string? Kept);

/// <summary>Moves a data folder to the newest PostgreSQL at hand, by copying every table between two running servers.</summary>
/// <remarks>It needs neither pg_upgrade nor pg_dump, which an archive does not carry.</remarks>
public static class DataUpgrade
{
    /// <exception cref="StartupException">The user has something to mend. The data folder is then as it was.</exception>
    public static Task<Upgraded> RunAsync(string? dataDirectory, CancellationToken cancellation)
    {
        var configuration = new ConfigurationManager();
        configuration.AddEnvironmentVariables();
        ServerSettings.AddSources(configuration, null, [new("Data", dataDirectory)]);
        var settings = ServerSettings.From(configuration);
        if (!Directory.Exists(settings.DataFolder))
        {
            throw NoData();
        }

        return DataFolder.UseAsync(settings.DataFolder, async folder =>
        {
            using var held = folder;
            var version = folder.ReadMajorVersion() ?? throw NoData();
            var installed = await PostgresBinaries.FindAllAsync(settings.PostgresBin, cancellation);
            var old = PostgresBinaries.Choose(installed, version, settings.DataFolder);
            return PostgresBinaries.Newer(installed, version) is { } newest
                ? await MoveAsync(folder, old, newest, cancellation)
                : new Upgraded(version, version, 0, null);
        }, cancellation);

        StartupException NoData() => new($"'{settings.DataFolder}' holds no data. Name the server's folder with --data.");
    }

    internal static string Command(string dataDirectory) =>
        $"sequential upgrade-data --data '{dataDirectory.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    internal static async Task<Upgraded> MoveAsync(
        DataFolder folder, PostgresBinaries from, PostgresBinaries to, CancellationToken cancellation)
    {
        var rows = 0L;
        var kept = await folder.ReplaceClusterAsync(CopyAsync, cancellation);
        return new(from.MajorVersion, to.MajorVersion, rows, kept);

        async Task CopyAsync(string draft)
        {
            await EmbeddedPostgres.InitializeAsync(to, draft, folder, cancellation);
            await using var old = await EmbeddedPostgres.ServeAsync(from, folder.Cluster, folder, cancellation);
            await using var fresh = await EmbeddedPostgres.ServeAsync(to, draft, folder, cancellation);
            await using var source = new Database(old.ConnectionString);
            await using var target = new Database(fresh.ConnectionString);
            try
            {
                rows = await DatabaseCopy.RunAsync(source, target, cancellation);
            }
            catch (InvalidDataException fault)
            {
                throw new StartupException($"The data were not moved, and are as they were. {fault.Message}", fault);
            }
        }
    }
}
