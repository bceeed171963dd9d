using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Sequential.Charts;

/// <summary>The look of every chart. Lines differ in dashes and markers as well as colour, so they survive greyscale.</summary>
public static class Theme
{
    /// <summary>OxyPlot carries this font's widths, so laying out an SVG needs no font on the machine.</summary>
    public const string Font = "Arial";

    internal const double FontSize = 12;

    internal static readonly OxyColor Ink = OxyColor.Parse("#1f2933");
    internal static readonly OxyColor Muted = OxyColor.Parse("#616e7c");
    internal static readonly OxyColor Grid = OxyColor.Parse("#e4e7eb");

    // Okabe and Ito's colours for colour-blind readers, without the yellow that is lost on white.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9"];
    private static readonly double[]?[] Dashes = [null, [5, 2], [1.5, 1.5], null, [7, 2, 1.5, 2], [3, 3]];

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    internal static PlotModel Panel(string title) => new()
    {
        Title = title,
        TitleFontSize = FontSize + 1,
        Padding = new(8, 14, 12, 8),
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinPlotArea,
        DefaultFontSize = FontSize,
        TextColor = Ink,
        TitleColor = Ink,
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        PlotAreaBorderColor = Muted,
        PlotAreaBorderThickness = new(1, 0, 0, 1),
    };

    internal static LinearAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        TitleColor = Muted,
        TextColor = Muted,
        TicklineColor = Muted,
        MinorTickSize = 0,
        MajorTickSize = 4,
        AxisTitleDistance = 14,
        IntervalLength = position == AxisPosition.Bottom ? 60 : 30,
        MinimumPadding = 0.03,
        MaximumPadding = 0.03,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = Grid,
    };

    internal static OxyColor Colour(int index) => OxyColor.Parse(Colours[index % Colours.Length]);

    /// <summary>The line of the chart's <paramref name="index"/>th series, from 0.</summary>
    internal static LineSeries Line(int index, string title)
    {
        var colour = Colour(index);
        return new()
        {
            Title = title,
            Color = colour,
            StrokeThickness = 1.4,
            Dashes = Dashes[index % Dashes.Length],
            MarkerType = Markers[index % Markers.Length],
            MarkerSize = 2.6,
            MarkerStroke = colour,
            MarkerFill = index / Markers.Length % 2 == 0 ? colour : OxyColors.White,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
    }
}
