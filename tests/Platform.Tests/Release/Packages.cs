namespace Sequential.Platform.Tests;

/// <summary>The packages of the build under test. Packing builds nothing, since other tests are running that build.</summary>
public sealed class Packages : IAsyncLifetime, IDisposable
{
    public TemporaryFolder Folder { get; } = new();

    public string Feed => Folder.Combine("feed");

    public async Task InitializeAsync()
    {
        var packed = await new Launch("dotnet", ToolProcess.Checkout).RunAsync(
            [
                "pack", "--no-build", "--configuration", new DirectoryInfo(AppContext.BaseDirectory).Name, "--output", Feed,
                "--disable-build-servers", "-maxCpuCount:1", "-warnAsError", $"-p:PublishDir={Folder.Combine("publish")}/",
            ],
            Sdk.Offline);
        Assert.True(packed.ExitCode == 0, packed.Output + packed.Error);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Folder.Dispose();
}
