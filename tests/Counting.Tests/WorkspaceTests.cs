using DuckDB.NET.Data;

namespace Sequential.Counting.Tests;

public sealed class WorkspaceTests
{
    [Fact]
    public void What_does_not_fit_in_memory_goes_to_the_private_folder_and_is_deleted()
    {
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder.Combine(".counting"));
        File.WriteAllText(folder.Combine(".counting", "of a run that was killed"), "");

        using (var kept = new PrivateFolder(folder.Path))
        using (var workspace = new Workspace(kept.Scratch, [], memory: 20 << 20, default))
        {
            Assert.Empty(Directory.GetFileSystemEntries(kept.Scratch));

            workspace.Execute("CREATE TABLE ids AS SELECT hash(range) FROM range(4000000)");

            Assert.NotEmpty(Directory.GetFiles(kept.Scratch, "*", SearchOption.AllDirectories));
        }

        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void It_reads_only_the_files_that_it_was_given_and_loads_no_extension()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.Combine("given"), "yes");
        File.WriteAllText(folder.Combine("other"), "no");
        using var workspace =
            new Workspace(folder.Combine("scratch"), [folder.Combine("given")], CountRequest.LeastMemory, default);

        Assert.Equal(["yes"], Read("given"));
        Assert.Throws<DuckDBException>(() => Read("other"));
        Assert.Throws<DuckDBException>(() => workspace.Execute("SET autoinstall_known_extensions = true"));
        Assert.Equal(
            ["false", "false"],
            workspace.Values<string>("SELECT value FROM duckdb_settings() WHERE name LIKE 'auto%known_extensions'"));

        List<string> Read(string name) => workspace.Values<string>("SELECT content FROM read_text($1)", folder.Combine(name));
    }
}
