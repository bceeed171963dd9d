using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Silo.Embedded;

/// <summary>An installation of PostgreSQL's server programs. <c>scripts/require</c> makes the same search.</summary>
internal sealed partial record PostgresBinaries(string Folder, int MajorVersion)
{
    private const int OldestMajorVersion = 13;

    private const string Setting = "SEQUENTIAL_POSTGRESBIN";

    // Each is PARENT/PATTERN/bin.
    private static readonly (string Parent, string Pattern)[] UsualFolders =
    [
        ("/usr/lib/postgresql", "*"), // Debian, Ubuntu
        ("/usr", "pgsql-*"), // postgresql.org's packages for Red Hat and Fedora
        ("/usr/lib", "postgresql*"), // SUSE
        ("/usr/local", "pgsql"), // built from source
        ("/opt/homebrew/opt", "postgresql*"),
        ("/usr/local/opt", "postgresql*"),
        ("/home/linuxbrew/.linuxbrew/opt", "postgresql*"),
        ("/opt/local/lib", "postgresql*"), // MacPorts
        ("/Applications/Postgres.app/Contents/Versions", "*"),
        ("/Library/PostgreSQL", "*"),
    ];

    public string Initdb => Path.Combine(Folder, "initdb");

    public string Postgres => Path.Combine(Folder, "postgres");

    /// <summary>The folder that the user named, or else the first that fits of PATH, pg_config and the usual folders.</summary>
    /// <param name="binDirectory">The user's setting, if any.</param>
    /// <param name="dataVersion">The major version that made the existing data, which no other version can read.</param>
    /// <param name="cancellationToken">Abandons the search.</param>
    public static async Task<PostgresBinaries> FindAsync(
        string? binDirectory, int? dataVersion, CancellationToken cancellationToken)
    {
        if (string.IsNullOrEmpty(binDirectory))
        {
            return await ChooseAsync(await CandidatesAsync(cancellationToken), dataVersion, cancellationToken);
        }

        var named = Path.GetFullPath(binDirectory);
        return await InspectAsync(named, cancellationToken) is not null
            ? await ChooseAsync([named], dataVersion, cancellationToken)
            : throw new StartupException(
                $"{Setting} names '{named}', which does not hold working copies of PostgreSQL's programs initdb and postgres. " +
                "Set it to the folder that does, or unset it to have them searched for.");
    }

    /// <summary>The first of the folders whose version fits.</summary>
    public static async Task<PostgresBinaries> ChooseAsync(
        IEnumerable<string> folders, int? dataVersion, CancellationToken cancellationToken)
    {
        List<string> unfit = [];
        foreach (var folder in folders)
        {
            if (await InspectAsync(folder, cancellationToken) is { } found)
            {
                if (dataVersion is null ? found.MajorVersion >= OldestMajorVersion : found.MajorVersion == dataVersion)
                {
                    return found;
                }

                unfit.Add($"version {found.MajorVersion} in '{folder}'");
            }
        }

        var need = dataVersion is null
            ? $"Sequential needs the server programs of PostgreSQL {OldestMajorVersion} or later"
            : $"The data folder was made by PostgreSQL {dataVersion} and needs that version";
        var install = dataVersion is null
            ? InstallCommand.For(apt: "postgresql", rpm: "postgresql-server", brew: "postgresql@17")
            : InstallCommand.For(
                apt: $"postgresql-{dataVersion}",
                rpm: $"postgresql{dataVersion}-server",
                brew: $"postgresql@{dataVersion}",
                other: $"postgresql{dataVersion}");
        throw new StartupException(
            $"{need}, but {(unfit.Count == 0 ? "PostgreSQL was not found" : $"found only {string.Join(" and ", unfit)}")}. " +
            $"Install it with:\n  {install}\n" +
            $"If it is installed already, set {Setting} to its bin folder. To use a running server instead, pass --postgres.");
    }

    private static async Task<IEnumerable<string>> CandidatesAsync(CancellationToken cancellationToken)
    {
        var configured = await ShortCommand.OutputAsync(["pg_config", "--bindir"], cancellationToken);
        var skipClosed = new EnumerationOptions { IgnoreInaccessible = true };
        var newestFirst = UsualFolders
            .Where(usual => Directory.Exists(usual.Parent))
            .SelectMany(usual => Directory.GetDirectories(usual.Parent, usual.Pattern, skipClosed).OrderDescending())
            .Select(folder => Path.Combine(folder, "bin"));
        return ShortCommand.SearchPath.Union(configured is null ? [] : [configured]).Union(newestFirst);
    }

    private static async Task<PostgresBinaries?> InspectAsync(string folder, CancellationToken cancellationToken)
    {
        var binaries = new PostgresBinaries(folder, 0);
        return File.Exists(binaries.Initdb)
            && await ShortCommand.OutputAsync([binaries.Postgres, "--version"], cancellationToken) is { } banner
            && VersionBanner().Match(banner) is { Success: true } match
                ? binaries with { MajorVersion = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) }
                : null;
    }

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,4})")]
    private static partial Regex VersionBanner();
}
