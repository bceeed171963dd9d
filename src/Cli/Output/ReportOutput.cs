using System.Text;

namespace Sequential.Cli;

/// <summary>A weekly report's file. Open it first, so that a bad path is refused before any long work.</summary>
internal sealed class ReportOutput(string path) : IDisposable
{
    private readonly WholeFile _file = new(path);

    public void Write(string html)
    {
        _file.WriteLine(Encoding.UTF8.GetBytes(html));
        _file.Finish();
        if (path != "-")
        {
            Console.Error.WriteLine($"Wrote the report to {Text.Printable(path)}.");
        }
    }

    public void Dispose() => _file.Dispose();
}
