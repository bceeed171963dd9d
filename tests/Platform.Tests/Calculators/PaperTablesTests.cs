using System.Text.Json;
using static Sequential.Platform.Tests.Calculator;

namespace Sequential.Platform.Tests;

/// <summary>Runs the five commands exactly as tests/reference/README.md gives them.</summary>
public sealed class PaperTablesTests
{
    [Theory]
    [InlineData(1, "min_events", "M")]
    [InlineData(3, "delay", "D")]
    public async Task Critical_values_have_the_limit_down_and_the_choice_across(int table, string across, string letter)
    {
        var lines = await LinesAsync(table);
        var header = lines.Single(line => line is ["T", ..]);
        var rows = Reference("paper_critical_values").FindAll(row => row["table"] == table);

        Assert.True(rows.Count > 190);
        Assert.All(rows, row =>
        {
            var cell = lines.Single(line => Parse(line[0]) == row["limit"])[Array.IndexOf(header, $"{letter}={row[across]}")];
            Assert.Equal(double.IsNaN(row["exact"]), cell == "..");
            Assert.Equal(!double.IsNaN(row["liberal_alpha"]), cell.EndsWith('*'));
            Assert.True(cell == ".." || Parse(cell.TrimEnd('*')) - row["exact"] is >= 0 and < 1.01e-6, cell);
        });
        Assert.Contains(lines, line => line is ["..", "Impossible:", ..]);
        Assert.Equal(table == 3, lines.Exists(line => line is ["*", "Conservative:", ..]));
    }

    [Theory]
    [InlineData(2, "min_events")]
    [InlineData(5, "delay")]
    public async Task Power_and_time_to_signal_have_a_column_for_each_risk(int table, string choice)
    {
        var lines = await LinesAsync(table);
        var cells = (await JsonAsync(Command(table))).EnumerateArray().ToList();
        var rows = Reference("paper_performance").FindAll(row => row["table"] == table);

        Assert.True(rows.Count > 90);
        Assert.All(rows, row =>
        {
            var line = lines.Single(line => Parse(line[0]) == row["limit"] && Parse(line[1]) == row[choice]);
            var column = 3 + Array.IndexOf([1.5, 2, 3, 4, 10], row["rr"]);
            Assert.Equal(row["published_power"], Parse(line[column]));
            Assert.Equal(row["time_to_signal"], Parse(line[column + 5]), 0.00501);

            var cell = cells.Single(cell => Key(cell) == (row["limit"], row["min_events"], row["delay"], row["rr"]));
            Assert.Equal(row["power"], cell.Number("power"), 1e-8);
            Assert.Equal(row["time_to_signal"], cell.Number("timeToSignal"), 1e-6);
            Assert.Equal(row["sample_size"], cell.Number("sampleSize"), 1e-6);
        });

        static (double, double, double, double) Key(JsonElement cell) =>
            (cell.Number("limit"), cell.Number("minEvents"), cell.Number("delay"), cell.Number("rr"));
    }

    [Fact]
    public async Task Table_4_lists_the_papers_jumps_the_one_it_missed_and_the_single_looks()
    {
        var printed = (await LinesAsync(4)).Select(line => Array.ConvertAll(line, Parse)).Where(line => line[0] > 0).ToList();
        var published = Reference("paper_conservative");

        Assert.Equal(
            published.Select(row => (row["limit"], row["delay"])).Append((2.5, 2)).Order(),
            printed.Where(line => line[0] != line[1]).Select(line => (line[0], line[1])));
        Assert.All(published, row =>
        {
            var line = printed.Single(line => (line[0], line[1]) == (row["limit"], row["delay"]));
            Assert.Equal((row["alpha_conservative"], row["alpha_liberal"]), (line[3], line[5]));
            Assert.Equal(row["cv_conservative"], line[2], 2.1e-6);
            Assert.Equal(1e-6, line[2] - line[4], 1e-9);
        });
    }

    private static string Command(int table) => Page("../tests/reference/README.md").Split('\n')
        .SkipWhile(line => !line.StartsWith($"# Table {table}:", StringComparison.Ordinal)).ElementAt(1)["sequential ".Length..];

    private static async Task<List<string[]>> LinesAsync(int table) =>
    [
        .. (await TextAsync(Command(table))).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
    ];
}
