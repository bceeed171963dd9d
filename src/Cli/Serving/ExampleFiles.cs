namespace Sequential.Cli;

/// <summary>The files of examples/, which the tool carries inside it.</summary>
internal static class ExampleFiles
{
    public static Stream Open(string name) => typeof(ExampleFiles).Assembly.GetManifestResourceStream(Names()[name])!;

    /// <summary>A file that differs is the user's by now, so then nothing is written.</summary>
    /// <returns>How many files there are.</returns>
    public static int Write(string folder)
    {
        var files =
            Names().Keys.Select(name => (Path: Path.Combine([folder, .. name.Split('/')]), Bytes: BytesOf(Open(name)))).ToList();
        if (files.Find(file => File.Exists(file.Path) && !BytesOf(UserFiles.Open(file.Path)).SequenceEqual(file.Bytes))
            .Path is { } changed)
        {
            throw Failure.Refused($"--out: '{changed}' exists, and is not the example. Choose another folder.");
        }

        foreach (var (path, bytes) in files)
        {
            using var file = UserFiles.Create(path);
            file.Write(bytes);
        }

        return files.Count;
    }

    // A build on Windows names them with its own separator.
    private static Dictionary<string, string> Names() =>
        typeof(ExampleFiles).Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    private static byte[] BytesOf(Stream stream)
    {
        using (stream)
        {
            using var bytes = new MemoryStream();
            stream.CopyTo(bytes);
            return bytes.ToArray();
        }
    }
}
