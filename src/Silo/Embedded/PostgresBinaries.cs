using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Silo.Embedded;

/// <summary>An installation of PostgreSQL's server programs. <c>scripts/require</c> searches the same places.</summary>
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

    /// <summary>
    /// Every installation: the one that the user named, the one beside this program, and then those of the system.
    /// </summary>
    /// <param name="binDirectory">The user's setting, if any.</param>
    /// <param name="cancellationToken">Abandons the search.</param>
    public static async Task<List<PostgresBinaries>> FindAllAsync(string? binDirectory, CancellationToken cancellationToken)
    {
        string[] named = string.IsNullOrEmpty(binDirectory) ? [] : [Path.GetFullPath(binDirectory)];
        var found = await InspectAsync(named.Union(await CandidatesAsync(cancellationToken)), cancellationToken);
        if (named is [var folder] && !found.Exists(one => one.Folder == folder && one.MajorVersion >= OldestMajorVersion))
        {
            throw new StartupException(
                $"{Setting} names '{folder}', which does not hold working copies of PostgreSQL's programs initdb and postgres, " +
                $"of version {OldestMajorVersion} or later. Set it to one that does, or unset it to have them searched for.");
        }

        return found;
    }

    public static async Task<List<PostgresBinaries>> InspectAsync(
        IEnumerable<string> folders, CancellationToken cancellationToken) =>
        [.. (await Task.WhenAll(folders.Select(folder => InspectAsync(folder, cancellationToken)))).OfType<PostgresBinaries>()];

    /// <summary>The newest installation, if it is newer than the one that made the data.</summary>
    public static PostgresBinaries? Newer(List<PostgresBinaries> installed, int? dataVersion) =>
        installed.Where(one => one.MajorVersion > dataVersion).MaxBy(one => one.MajorVersion);

    /// <summary>The first installation whose version fits.</summary>
    /// <param name="installed">In the order of preference.</param>
    /// <param name="dataVersion">The major version that made the existing data, which no other version can read.</param>
    /// <param name="dataDirectory">For the advice, if none fits.</param>
    public static PostgresBinaries Choose(List<PostgresBinaries> installed, int? dataVersion, string dataDirectory)
    {
        return installed.Find(Fits) ?? throw NoneFits(installed, dataVersion, dataDirectory);

        bool Fits(PostgresBinaries one) =>
            dataVersion is null ? one.MajorVersion >= OldestMajorVersion : one.MajorVersion == dataVersion;
    }

    private static StartupException NoneFits(List<PostgresBinaries> installed, int? dataVersion, string dataDirectory)
    {
        var unfit = string.Join(" and ", installed.Select(one => $"version {one.MajorVersion} in '{one.Folder}'"));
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
        var found = installed is [] ? "PostgreSQL was not found" : $"found only {unfit}";
        var afterwards = Newer(installed, dataVersion) is null
            ? "To use a running server instead, pass --postgres."
            : "Then move the data to the newer version, after which you can remove the old:\n  "
                + DataUpgrade.Command(dataDirectory);
        return new(
            $"{need}, but {found}. Install it with:\n  {install}\n"
            + $"If it is installed already, set {Setting} to its bin folder. {afterwards}");
    }

    private static async Task<IEnumerable<string>> CandidatesAsync(CancellationToken cancellationToken)
    {
        var configured = await ShortCommand.OutputAsync(["pg_config", "--bindir"], cancellationToken);
        var skipClosed = new EnumerationOptions { IgnoreInaccessible = true };
        var newestFirst = UsualFolders
            .Where(usual => Directory.Exists(usual.Parent))
            .SelectMany(usual => Directory.GetDirectories(usual.Parent, usual.Pattern, skipClosed).OrderDescending())
            .Select(folder => Path.Combine(folder, "bin"));
        return ShortCommand.SearchPath.Prepend(Path.Combine(AppContext.BaseDirectory, "postgres", "bin"))
            .Union(configured is null ? [] : [configured]).Union(newestFirst);
    }

    private static async Task<PostgresBinaries?> InspectAsync(string folder, CancellationToken cancellationToken)
    {
        var binaries = new PostgresBinaries(folder, 0);
        if (!File.Exists(binaries.Initdb))
        {
            return null;
        }

        var banner = await ShortCommand.OutputAsync([binaries.Postgres, "--version"], cancellationToken);
        if (VersionBanner().Match(banner ?? "") is not { Success: true } match)
        {
            return null;
        }

        return binaries with { MajorVersion = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) };
    }

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,4})")]
    private static partial Regex VersionBanner();
}
