namespace Sequential.Harness;

/// <summary>An empty folder that only this user can enter, deleted with all it holds on disposal.</summary>
public sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("sequential-test-").FullName;

    /// <summary>The path of something inside the folder.</summary>
    public string Combine(params string[] names) => System.IO.Path.Combine([Path, .. names]);

    public void Dispose()
    {
        if (Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }
}
