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

        var binaries = PostgresBinaries.Choose(await PostgresBinaries.InspectAsync(folders, default), dataVersion, "data");

        Assert.Equal(chosen, binaries.MajorVersion);
    }

    [Fact]
    public async Task With_only_newer_programs_the_error_gives_the_steps_that_move_the_data()
    {
        var named = await InstallAsync("18.4");
        var installed = await PostgresBinaries.InspectAsync([named], default);

        var refusal = Assert.Throws<StartupException>(() => PostgresBinaries.Choose(installed, 15, "/my data"));

        Assert.Contains($"made by PostgreSQL 15 and needs that version, but found only version 18 in '{named}'", refusal.Message);
        Assert.Matches(@"(?s)postgresql.?15.*\n  sequential upgrade-data --data '/my data'$", refusal.Message);
    }

    [Fact]
    public async Task A_named_folder_comes_first_and_the_systems_programs_still_serve_older_data()
    {
        var installed = await PostgresBinaries.FindAllAsync(await InstallAsync("99.1"), default);

        Assert.Equal(99, PostgresBinaries.Choose(installed, null, "data").MajorVersion);
        Assert.Equal(installed[1], PostgresBinaries.Choose(installed, installed[1].MajorVersion, "data"));
    }

    [Fact]
    public async Task A_named_folder_without_the_programs_is_refused_and_not_searched_around()
    {
        var refusal = await Assert.ThrowsAsync<StartupException>(
            () => PostgresBinaries.FindAllAsync(_folder.Path, default));

        Assert.StartsWith($"SEQUENTIAL_POSTGRESBIN names '{_folder.Path}'", refusal.Message);
    }

    [Fact]
    public void With_no_installation_the_error_gives_the_install_command()
    {
        var refusal = Assert.Throws<StartupException>(() => PostgresBinaries.Choose([], null, "data"));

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
