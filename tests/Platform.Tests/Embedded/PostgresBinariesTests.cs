using Sequential.Silo.Embedded;

namespace Sequential.Platform.Tests.Embedded;

public sealed class PostgresBinariesTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(null, 18)]
    [InlineData(14, 14)]
    public async Task The_first_installation_that_fits_the_data_is_chosen(int? dataVersion, int chosen)
    {
        string[] folders =
        [
            _folder.Path, await InstallAsync("9.6.24"), await InstallAsync("18beta1"), await InstallAsync("14.2 (Homebrew)"),
        ];

        var binaries = await PostgresBinaries.ChooseAsync(folders, dataVersion, CancellationToken.None);

        Assert.Equal(chosen, binaries.MajorVersion);
    }

    [Fact]
    public async Task A_named_folder_of_another_version_is_refused_with_both_versions()
    {
        var named = await InstallAsync("16.4");

        var refusal = await Assert.ThrowsAsync<StartupException>(
            () => PostgresBinaries.FindAsync(named, 15, CancellationToken.None));

        Assert.Contains($"made by PostgreSQL 15 and needs that version, but found only version 16 in '{named}'", refusal.Message);
    }

    [Fact]
    public async Task A_named_folder_without_the_programs_is_refused_and_not_searched_around()
    {
        var refusal = await Assert.ThrowsAsync<StartupException>(
            () => PostgresBinaries.FindAsync(_folder.Path, null, CancellationToken.None));

        Assert.StartsWith($"SEQUENTIAL_POSTGRESBIN names '{_folder.Path}'", refusal.Message);
    }

    [Fact]
    public async Task With_no_installation_the_error_gives_the_install_command()
    {
        var refusal = await Assert.ThrowsAsync<StartupException>(
            () => PostgresBinaries.ChooseAsync([], null, CancellationToken.None));

        Assert.Matches(@"was not found\. Install it with:\n  .*(install|add|-S) .*postgresql", refusal.Message);
    }

    // A shell writes the script: a file that this process had open could still be busy in another test's forked child.
    private async Task<string> InstallAsync(string version)
    {
        const string Install = """
            mkdir "$1" && cd "$1" && touch initdb &&
            printf '#!/bin/sh\necho "postgres (PostgreSQL) %s"' "$2" >postgres && chmod +x postgres
            """;
        var bin = _folder.Combine(version);
        Assert.NotNull(await ShortCommand.OutputAsync(["sh", "-c", Install, "sh", bin, version], CancellationToken.None));
        return bin;
    }
}
