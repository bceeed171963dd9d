using System.Diagnostics;
using System.Runtime.Versioning;
using Npgsql;
using Sequential.Silo.Embedded;

namespace Sequential.Platform.Tests.Embedded;

[UnsupportedOSPlatform("windows")]
[Trait("Pace", "Slow")]
public sealed class EmbeddedPostgresTests : IDisposable
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private const string Write = "CREATE TABLE reports AS SELECT 'Guillain-Barré' AS study";
    private const string Read = "TABLE reports";

    private readonly TemporaryFolder _folder = new();

    private string PidFile => _folder.Combine("postgres", "cluster", "postmaster.pid");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_serves_privately_and_durably_from_an_awkward_path_and_leaves_other_files_alone()
    {
        var data = _folder.Combine(new string('x', 120), "it's \"données\", $HOME; `id` \\ *");
        Directory.CreateDirectory(data);
        File.WriteAllText(Path.Combine(data, "notes.txt"), "mine");
        var mode = File.GetUnixFileMode(data);

        var first = await StartAsync(data);
        var socketFolder = new NpgsqlConnectionStringBuilder(first.ConnectionString).Host!;
        await using (first)
        {
            await Sql.RunAsync(first.ConnectionString, Write);
            var settings = await Sql.RunAsync(first.ConnectionString, """
                SELECT concat_ws('|', datname, datcollate, pg_encoding_to_char(encoding), current_setting('listen_addresses'),
                  current_setting('fsync'), current_setting('synchronous_commit'))
                FROM pg_database WHERE datname = current_database()
                """);
            Assert.Equal("sequential|C|UTF8||on|on", settings);
            Assert.Equal(Private, File.GetUnixFileMode(socketFolder));
        }

        Assert.False(first.Exited.IsCompleted);
        Assert.False(Directory.Exists(socketFolder));
        Assert.Contains("database system is shut down", File.ReadAllText(first.LogFile));
        Assert.Equal(["notes.txt", "postgres"], Directory.GetFileSystemEntries(data).Select(Path.GetFileName).Order());
        Assert.Equal((Private, mode), (File.GetUnixFileMode(_folder.Path), File.GetUnixFileMode(data)));

        var moved = _folder.Combine("moved");
        Directory.Move(data, moved);
        await using var second = await StartAsync(moved);
        Assert.Equal("Guillain-Barré", await Sql.RunAsync(second.ConnectionString, Read));
    }

    [Fact]
    public async Task A_second_server_is_refused_and_a_crash_is_reported_and_survived()
    {
        await using (var first = await StartAsync(_folder.Path))
        {
            Assert.Contains("already in use", await RefusalAsync(_folder.Path));
            await Sql.RunAsync(first.ConnectionString, Write);

            using var postmaster = Process.GetProcessById(PostmasterFile.Read(Path.GetDirectoryName(PidFile)!)!.ProcessId);
            postmaster.Kill();
            await first.Exited.WaitAsync(Eventually.Patience);
        }

        // After a container's restart the recorded id may belong to any process, and after a power cut the file may be empty.
        string[] leftovers = [string.Join('\n', File.ReadAllLines(PidFile).Skip(1).Prepend($"{Environment.ProcessId}")), ""];
        foreach (var leftover in leftovers)
        {
            File.WriteAllText(PidFile, leftover);
            await using var next = await StartAsync(_folder.Path);
            Assert.Equal("Guillain-Barré", await Sql.RunAsync(next.ConnectionString, Read));
        }

        File.AppendAllText(_folder.Combine("postgres", "cluster", "postgresql.conf"), "shared_bufers = 1GB\n");
        Assert.Contains("unrecognized configuration parameter \"shared_bufers\"", await RefusalAsync(_folder.Path));
    }

    [Fact]
    public async Task An_interrupted_first_start_does_not_spoil_the_folder()
    {
        // Under root, a parent that belongs to someone else also rules out a user namespace, as a container does.
        if (Environment.IsPrivilegedProcess)
        {
            Assert.NotNull(await ShortCommand.OutputAsync(["chown", "4242", _folder.Path], CancellationToken.None));
        }

        using var interrupt = new CancellationTokenSource();
        var start = EmbeddedPostgres.StartAsync(_folder.Path, PrivatePostgres.ChosenPrograms, interrupt.Token);
        await Eventually.TrueAsync(() => Directory.EnumerateFiles(_folder.Path, "PG_VERSION", SearchOption.AllDirectories).Any());
        await interrupt.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => start);
        Directory.CreateDirectory(_folder.Combine("postgres", "unfinished-by-a-killed-initdb", "base"));

        await using var postgres = await StartAsync(_folder.Path);

        Assert.Equal("sequential", await Sql.RunAsync(postgres.ConnectionString, "SELECT current_database()"));
        Assert.Equal([_folder.Combine("postgres", "cluster")], Directory.GetDirectories(_folder.Combine("postgres")));
        Assert.Equal(Private, File.GetUnixFileMode(_folder.Path));
    }

    [Theory]
    [InlineData("postgres/thesis.txt", "", "files that Sequential did not make")]
    [InlineData("postgres", "", "cannot be used")]
    [InlineData("postgres/cluster/base", "", "PG_VERSION is missing")]
    [InlineData("postgres/cluster/PG_VERSION", "99\n", "made by PostgreSQL 99")]
    public async Task A_folder_that_cannot_be_used_is_refused_and_keeps_its_files(string file, string content, string reason)
    {
        var path = _folder.Combine(file);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, content);

        Assert.Contains(reason, await RefusalAsync(_folder.Path));
        Assert.Contains(reason, await RefusalAsync(_folder.Path));
        Assert.Equal(content, File.ReadAllText(path));
    }

    [Fact]
    public async Task A_path_that_PostgreSQL_cannot_take_is_refused()
    {
        Assert.Contains("is empty", await RefusalAsync(""));
        Assert.Contains("line breaks", await RefusalAsync(_folder.Combine("two\nlines")));
        Assert.Contains("at most 850 bytes", await RefusalAsync(_folder.Combine([.. Enumerable.Repeat("éé", 200)])));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    private static Task<EmbeddedPostgres> StartAsync(string data) =>
        EmbeddedPostgres.StartAsync(data, PrivatePostgres.ChosenPrograms, CancellationToken.None);

    private static async Task<string> RefusalAsync(string data) =>
        (await Assert.ThrowsAsync<StartupException>(() => StartAsync(data))).Message;
}
