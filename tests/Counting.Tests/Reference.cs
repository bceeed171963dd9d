using System.Globalization;

namespace Sequential.Counting.Tests;

/// <summary>600 made-up patients, whose right counts were worked out apart from this project.</summary>
internal static class Reference
{
    public const string ExtractedAt = "2024-07-17";

    public static string Protocol => File.ReadAllText(PathOf("protocol.yaml"));

    public static string PathOf(params string[] names) =>
        Path.Combine([AppContext.BaseDirectory, "reference", "counting", .. names]);

    public static Site Site(IReadOnlyDictionary<string, string>? tables = null) => new(Protocol, ExtractedAt, tables);

    /// <summary>The right files leave out rows that are all zero, and sum a binomial report's rows.</summary>
    public static void AssertRight(Site site)
    {
        var summed =
            from row in site.Reports().Select(line => line.Split(','))
            group row by string.Join(',', row[..3]) into cell
            let sums = Enumerable.Range(3, 4).Select(column => cell.Sum(row => Number(row[column])))
            let expected = cell.Where(row => row[7].Length > 0)
                .Sum(row => (Number(row[5]) + Number(row[6])) / (1 + Number(row[7])))
            select (Counts: $"{cell.Key},{string.Join(',', sums)}", Expected: expected);
        var right = Tests.Site.RowsOf(PathOf("right", "reports.csv"))
            .ToDictionary(row => string.Join(',', row[..7]), row => Number(row[7]));

        Assert.Equal(right.Keys.Order(), summed.Select(cell => cell.Counts).Order());
        Assert.All(summed, cell => Assert.Equal(right[cell.Counts], cell.Expected, tolerance: 1e-6));
        Assert.Equal(Right("baseline.csv"), site.Sent("baseline.csv").Order());
        Assert.Equal(Right("onsets.csv"), site.Sent("onsets.csv").Order());
    }

    private static IEnumerable<string> Right(string name) => File.ReadLines(PathOf("right", name)).Skip(1).Order();

    private static double Number(string cell) => cell.Length == 0 ? 0 : double.Parse(cell, CultureInfo.InvariantCulture);
}
