using System.Security.Cryptography;
using System.Text;

namespace Sequential.Cli;

/// <summary>Writes the charts of studies into a folder, as <c>STUDY-llr.svg</c> and so on.</summary>
internal static class StudyPlots
{
    /// <summary>In characters of up to three bytes each, within the 255 bytes of a file's name.</summary>
    private const int LongestStem = 70;

    public static void Write(IReadOnlyList<Study> studies, string folder, CancellationToken cancellation)
    {
        var drawn = 0;
        foreach (var study in studies)
        {
            foreach (var (chart, figure) in StudyFigures.Draw(study, subtitle: study.Name))
            {
                cancellation.ThrowIfCancellationRequested();
                new PlotFile(Path.Combine(folder, $"{Stem(study.Name)}-{chart}.svg")).Write(figure);
                drawn++;
            }
        }

        Console.Error.WriteLine($"Drew {Wording.Count(drawn, "chart")} in {Text.Printable(folder)}.");
    }

    /// <summary>The name if it is safe as a file's, and otherwise its safe part with a hash that keeps it apart.</summary>
    private static string Stem(string name)
    {
        var safe = string.Concat(name.Take(LongestStem).Select(each => char.IsLetterOrDigit(each) || each == '-' ? each : '_'))
            .TrimStart('-');
        return safe == name ? name : $"{safe}.{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 4)}";
    }
}
