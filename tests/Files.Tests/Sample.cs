using System.Text;

namespace Sequential.Files.Tests;

/// <summary>Reads files that are written in the tests.</summary>
internal static class Sample
{
    public const string PlainHeader = "study,period,observed,expected\n";

    public static Outcome<ParsedFile<Report>> Reports(string text, ReadOptions? options = null) =>
        Reports(Encoding.UTF8.GetBytes(text), options);

    public static Outcome<ParsedFile<Report>> Reports(byte[] bytes, ReadOptions? options = null) =>
        ReportFile.Read(new MemoryStream(bytes), options ?? new(), CancellationToken.None);

    public static Outcome<ParsedFile<Registration>> Studies(string text, ReadOptions? options = null) =>
        Studies(Encoding.UTF8.GetBytes(text), options);

    public static Outcome<ParsedFile<Registration>> Studies(byte[] bytes, ReadOptions? options = null) =>
        StudyFile.Read(new MemoryStream(bytes), options ?? new(), CancellationToken.None);

    public static ParsedFile<T> Parsed<T>(this Outcome<ParsedFile<T>> outcome)
    {
        Assert.False(outcome.IsRefused, outcome.Refusal?.ToString());
        return outcome.Value;
    }

    /// <summary>The rows of a file that has no problem.</summary>
    public static IReadOnlyList<Row<T>> Clean<T>(this Outcome<ParsedFile<T>> outcome)
    {
        Assert.Empty(outcome.Parsed().Problems);
        return outcome.Parsed().Rows;
    }

    public static T Only<T>(this Outcome<ParsedFile<T>> outcome) => Assert.Single(outcome.Clean()).Value;

    public static Problem OnlyProblem<T>(this Outcome<ParsedFile<T>> outcome) => Assert.Single(outcome.Parsed().Problems);

    /// <summary>Why a whole file is refused.</summary>
    public static string Refused<T>(this Outcome<ParsedFile<T>> outcome, RefusalKind kind = RefusalKind.Invalid)
    {
        Assert.True(outcome.IsRefused, $"Not refused. {string.Join('\n', outcome.Value?.Problems ?? [])}");
        Assert.True(kind == outcome.Refusal.Kind, outcome.Refusal.ToString());
        return outcome.Refusal.ToString();
    }
}
