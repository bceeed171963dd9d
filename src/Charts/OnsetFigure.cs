using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Sequential.Statistics;

namespace Sequential.Charts;

/// <summary>The events of each day after the dose, with the scan's cluster marked.</summary>
public static class OnsetFigure
{
    private const double HalfBar = 0.42;

    private static readonly OxyColor Plain = OxyColor.Parse("#b8c4ce");

    /// <param name="eventsByDay">From day 1.</param>
    /// <param name="cluster">What the scan found, if anything.</param>
    /// <param name="width">In CSS pixels.</param>
    public static Figure Draw(IReadOnlyList<long> eventsByDay, Cluster? cluster, int width = 760)
    {
        var days = Theme.Axis(AxisPosition.Bottom, "Days after the dose");
        days.Minimum = 0.4;
        days.Maximum = eventsByDay.Count + 0.6;
        days.MinimumMajorStep = 1;
        days.MajorGridlineStyle = LineStyle.None;

        var events = Theme.Axis(AxisPosition.Left, "Events");
        events.Minimum = 0;
        events.Maximum = 1.08 * Math.Max(1, eventsByDay.Max());
        events.MinimumMajorStep = 1;

        var panel = Theme.Panel("");
        panel.Axes.Add(days);
        panel.Axes.Add(events);
        panel.Series.Add(EvenSpread(eventsByDay));
        if (cluster is not null)
        {
            panel.Series.Add(Bracket(cluster, height: events.Maximum / 1.04));
        }

        panel.Series.Insert(0, Bars(eventsByDay, cluster));
        return new("Events by day after the dose", ScanWording.Briefly(cluster), [panel]) { Width = width, PanelHeight = 280 };
    }

    private static RectangleBarSeries Bars(IReadOnlyList<long> eventsByDay, Cluster? cluster)
    {
        var bars = new RectangleBarSeries { FillColor = Plain, StrokeThickness = 0 };
        for (var day = 1; day <= eventsByDay.Count; day++)
        {
            var isInCluster = day >= cluster?.First && day <= cluster.Last;
            var colour = isInCluster ? Theme.Colour(1) : Plain;
            bars.Items.Add(new(day - HalfBar, 0, day + HalfBar, eventsByDay[day - 1]) { Color = colour });
        }

        return bars;
    }

    private static LineSeries EvenSpread(IReadOnlyList<long> eventsByDay)
    {
        var line = Theme.Line(1, "If spread evenly");
        line.Color = Theme.Ink;
        line.MarkerType = MarkerType.None;
        line.Points.AddRange([new(0.5, eventsByDay.Average()), new(eventsByDay.Count + 0.5, eventsByDay.Average())]);
        return line;
    }

    /// <summary>A bar above the cluster's days, which marks them without colour too.</summary>
    private static LineSeries Bracket(Cluster cluster, double height)
    {
        var line = Theme.Line(0, "Likeliest cluster");
        line.Color = Theme.Colour(1);
        line.StrokeThickness = 3;
        line.MarkerType = MarkerType.None;
        line.Points.AddRange([new(cluster.First - HalfBar, height), new(cluster.Last + HalfBar, height)]);
        return line;
    }
}
