using OxyPlot;
using OxyPlot.Series;

namespace Sequential.Charts;

/// <summary>Panels in a grid, under one title and one legend. Sizes are in CSS pixels.</summary>
public sealed class Figure(string title, string subtitle, IReadOnlyList<PlotModel> panels)
{
    private const int Margin = 16;
    private const int TitlesHeight = 62;
    private const int KeyWidth = 36;
    private const int LegendRowHeight = 22;

    public string Title => title;

    public string Subtitle => subtitle;

    public int Width { get; init; } = 960;

    public int PanelHeight { get; init; } = 340;

    public int Height => PanelsTop + (Rows(panels.Count, Columns) * PanelHeight) + Margin;

    private int Columns => Math.Min(2, panels.Count);

    /// <summary>Every panel draws the same series, so the first stands for all.</summary>
    private List<LineSeries> Legend { get; } = [.. panels[0].Series.OfType<LineSeries>().Where(line => line.Title is not null)];

    private int EntryWidth => KeyWidth + 28 + (7 * Legend.Select(line => line.Title.Length).DefaultIfEmpty().Max());

    private int LegendColumns => Math.Max(1, (Width - (2 * Margin)) / EntryWidth);

    private int PanelsTop => TitlesHeight + (Margin / 2) + (Rows(Legend.Count, LegendColumns) * LegendRowHeight);

    public void Render(IRenderContext canvas, string font)
    {
        canvas.FillRectangle(new(0, 0, Width, Height), OxyColors.White, EdgeRenderingMode.PreferSharpness);
        canvas.DrawText(new(Margin, Margin - 2), title, Theme.Ink, font, Theme.FontSize + 4, FontWeights.Bold);
        canvas.DrawText(new(Margin, Margin + 21), subtitle, Theme.Muted, font, Theme.FontSize);
        foreach (var (index, line) in Legend.Index())
        {
            var (row, column) = Math.DivRem(index, LegendColumns);
            var key =
                new OxyRect(Margin + (column * EntryWidth), TitlesHeight + (row * LegendRowHeight), KeyWidth, LegendRowHeight);
            line.RenderLegend(canvas, key);
            canvas.DrawText(
                new(key.Right + 6, key.Center.Y), line.Title, Theme.Ink, font, Theme.FontSize,
                verticalAlignment: VerticalAlignment.Middle);
        }

        var width = (Width - Margin) / Columns;
        foreach (var (index, panel) in panels.Index())
        {
            var (row, column) = Math.DivRem(index, Columns);
            panel.DefaultFont = font;
            IPlotModel plot = panel;
            plot.Update(updateData: true);
            plot.Render(canvas, new((Margin / 2) + (column * width), PanelsTop + (row * PanelHeight), width, PanelHeight));

            // OxyPlot would draw the fault in place of the chart.
            if (panel.GetLastPlotException() is { } fault)
            {
                throw new InvalidOperationException("A chart could not be drawn.", fault);
            }
        }
    }

    private static int Rows(int items, int columns) => (items + columns - 1) / columns;
}
