using System.Globalization;

namespace Sequential.Statistics.Tests;

/// <summary>One row of a file in tests/reference.</summary>
internal sealed class Reference(string[] header, string line)
{
    private readonly string[] _cells = line.Split(',');

    public double this[string column] => Optional(column) ?? throw new InvalidDataException($"No {column} in {line}");

    /// <summary>The lines of a file, so that each is a test that shows its row.</summary>
    public static TheoryData<string> Lines(string file) => [.. Read(file).Skip(1)];

    public static Reference Row(string file, string line) => new(Read(file).First().Split(','), line);

    public static IEnumerable<Reference> Rows(string file) => Read(file).Skip(1).Select(line => Row(file, line));

    public string? Text(string column) => Array.IndexOf(header, column) is >= 0 and var i && _cells[i] != "" ? _cells[i] : null;

    public double? Optional(string column) => Text(column) is { } text ? Parse(text) : null;

    /// <summary>A cell of numbers between spaces. "none" is null, and a blank cell has none at all.</summary>
    public double?[] List(string column) =>
        [.. Text(column)?.Split(' ').Select(item => item == "none" ? null : (double?)Parse(item)) ?? []];

    public Design Design(
        Boundary boundary = Boundary.Flat, double? limit = null, double? alpha = null, double? ratio = null,
        IReadOnlyList<double>? groupSizes = null) => new(
        limit ?? this["limit"],
        (int)(Optional("min_events") ?? 1),
        Optional("delay") ?? 0,
        alpha ?? Optional("alpha") ?? 0.05,
        Optional("null_rr") ?? 1,
        Enum.Parse<Model>(Text("model") ?? "poisson", ignoreCase: true),
        boundary,
        Optional("rho"),
        ratio: ratio ?? Optional("ratio"),
        groupSizes: groupSizes ?? (Optional("group_size") is { } size ? [size] : null),
        historicalEvents: (int?)Optional("historical_events"))
        {
            Dispersion = Optional("dispersion") ?? 1,
        };

    private static double Parse(string text) =>
        text == "inf" ? double.PositiveInfinity : double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string> Read(string file) =>
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference", file + ".csv"));
}
