using OxyPlot;
using OxyPlot.Axes;
using static System.FormattableString;

namespace Sequential.Charts;

/// <summary>A forest plot: the relative risk of each stratum or site with its interval, above that of the whole study.</summary>
internal static class ForestFigure
{
    private const int MostRows = 40;
    private const int LongestName = 22;
    private const int MostDoublings = 7;

    /// <returns>Null unless there are a few parts to compare.</returns>
    public static Figure? Draw(Study study, IReadOnlyList<PartFigures>? parts, string kind, string? subtitle)
    {
        if (parts is not { Count: > 1 and <= MostRows } || study.LastLook is not { } look)
        {
            return null;
        }

        List<(string Name, double? Rr, double? Lower, double? Upper)> rows =
        [
            ("All", look.Rr, look.RrLower, look.RrUpper),
            .. parts.Reverse().Select(part => (part.Name ?? "None named", part.Rr, part.RrLower, part.RrUpper)),
        ];
        var nullRr = study.Design.NullRr ?? 1;
        var shown = rows.SelectMany(row => new[] { row.Rr, row.Lower, row.Upper }).Concat([nullRr / 2, nullRr * 2])
            .Where(rr => rr > 0).Select(rr => Math.Clamp(Math.Log2(rr ?? 1), -MostDoublings, MostDoublings)).ToList();
        var least = Math.Floor(shown.Min());
        var most = Math.Ceiling(shown.Max());
        var panel = Theme.Panel("");
        var risks = Theme.Axis(AxisPosition.Bottom, "RR");
        var names = Theme.Axis(AxisPosition.Left, "");
        risks.Minimum = least;
        risks.Maximum = most;
        risks.MajorStep = Math.Ceiling((most - least) / 7);
        risks.MinorStep = 100;
        risks.LabelFormatter = doublings => Invariant($"{Math.Pow(2, doublings):0.###}");
        names.Minimum = -0.6;
        names.Maximum = rows.Count - 0.4;
        names.MajorStep = 1;
        names.MinorStep = 100;
        names.LabelFormatter = index => Short(rows.ElementAtOrDefault((int)Math.Round(index)).Name ?? "");
        names.MajorGridlineStyle = LineStyle.None;
        panel.Padding = new(8, 4, 20, 0);
        panel.PlotMargins = new(24 + (8 * rows.Max(row => Short(row.Name).Length)), 0, 0, 44);
        panel.Axes.Add(risks);
        panel.Axes.Add(names);

        var points = Theme.Line(0, "RR");
        var intervals = Theme.Line(0, "95% interval");
        var level = Theme.Line(1, Invariant($"Null RR {nullRr:G4}"));
        points.Color = OxyColors.Transparent;
        points.MarkerType = MarkerType.Square;
        points.MarkerSize = 4;
        intervals.MarkerType = MarkerType.None;
        level.MarkerType = MarkerType.None;
        level.Color = OxyColors.Black;
        level.Points.AddRange([new(Math.Log2(nullRr), names.Minimum), new(Math.Log2(nullRr), names.Maximum)]);
        foreach (var (index, row) in rows.Index().Where(row => row.Item.Lower is not null))
        {
            points.Points.Add(row.Rr > 0 ? new(Math.Log2(row.Rr.Value), index) : DataPoint.Undefined);
            intervals.Points.AddRange([new(Place(row.Lower), index), new(Place(row.Upper), index), DataPoint.Undefined]);
        }

        Array.ForEach([points, intervals, level], panel.Series.Add);
        return new($"Relative risk by {kind}", subtitle ?? "Not adjusted for repeated looks, or for comparing so many.", [panel])
        {
            Width = 560,
            PanelHeight = Math.Max(220, 60 + (22 * rows.Count)),
        };

        double Place(double? rr) => Math.Clamp(Math.Log2(rr ?? double.PositiveInfinity), least, most);
    }

    private static string Short(string name) => Text.Printable(name) is var text && text.Length > LongestName
        ? $"{string.Concat(text.EnumerateRunes().Take(LongestName - 1))}…"
        : text;
}
