namespace Sequential.Counting;

/// <summary>Files that take their names only once all of them are on disk, so that a failed run changes none.</summary>
internal sealed class OutputFolder(string folder) : IDisposable
{
    private readonly List<string> _names = [];

    public StreamWriter Create(string name)
    {
        Directory.CreateDirectory(folder);
        _names.Add(name);
        return new(File.Create(Partial(name)), bufferSize: 1 << 16) { NewLine = "\n" };
    }

    /// <returns>The file's checksum.</returns>
    public string Write(string name, IEnumerable<string> lines)
    {
        using var writer = Create(name);
        foreach (var line in lines)
        {
            writer.WriteLine(line);
        }

        writer.Flush();
        var file = (FileStream)writer.BaseStream;
        file.Flush(flushToDisk: true);
        file.Position = 0;
        return Manifest.ChecksumOf(file);
    }

    /// <summary>Gives the files their names, in the order in which they were written.</summary>
    public void Finish()
    {
        foreach (var name in _names)
        {
            File.Move(Partial(name), Path.Combine(folder, name), overwrite: true);
        }
    }

    public void Dispose() => _names.ForEach(name => File.Delete(Partial(name)));

    private string Partial(string name) => Path.Combine(folder, $".{name}.partial");
}
