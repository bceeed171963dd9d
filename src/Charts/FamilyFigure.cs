using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace Sequential.Charts;

/// <summary>The calibration plot: each RR against its standard error, and the region that is beyond the family's bias.</summary>
public static class FamilyFigure
{
    /// <summary>Of each kind. More are thinned evenly by rank, so that the cloud keeps its shape.</summary>
    private const int MostPoints = 500;

    /// <summary>The one-sided 5% point of the normal distribution.</summary>
    private const double Z = 1.645;

    private const string Edges = "The edges are a guide: p = 0.05 at one look, against RR 1.";

    /// <param name="family">What to draw.</param>
    /// <param name="narrow">Whether it must fit a phone's screen.</param>
    /// <returns>Null if no study has an event.</returns>
    public static Figure? Draw(Family family, bool narrow = false)
    {
        var controls = Points(family.Controls);
        var others = Points(family.Studies.Where(study => !study.Discovery));
        var discoveries = Points(family.Studies.Where(study => study.Discovery));
        List<DataPoint> all = [.. controls, .. others, .. discoveries];
        if (all.Count == 0)
        {
            return null;
        }

        var panel = Theme.Panel("");
        var top = 1.1 * all.Max(point => point.Y);
        var rr = Theme.Axis(AxisPosition.Bottom, "Relative risk");
        var error = Theme.Axis(AxisPosition.Left, "Standard error of log RR");
        rr.Minimum = Math.Min(-1, all.Min(point => point.X)) - 0.3;
        rr.Maximum = Math.Max(2, all.Max(point => point.X)) + 0.3;
        rr.MajorStep = Math.Ceiling((rr.Maximum - rr.Minimum) / 10);
        rr.MinorStep = 100;
        rr.LabelFormatter = doublings => Invariant($"{Math.Pow(2, doublings):G4}");
        error.Minimum = 0;
        error.Maximum = top;
        error.AxisTitleDistance = 26;
        panel.Axes.Add(rr);
        panel.Axes.Add(error);
        if (family.Calibration is { BiasMean: { } mean, BiasSd: { } sd })
        {
            var region = new AreaSeries
            {
                Title = "Beyond the bias",
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
                Fill = OxyColor.FromAColor(45, Theme.Line(1, "").Color),
            };
            region.Points.AddRange(Edge(mean, sd));
            region.Points2.AddRange(Edge(mean, sd).Select(point => new DataPoint(Math.Max(point.X, rr.Maximum), point.Y)));
            panel.Series.Add(region);
        }

        var plain = Theme.Line(1, "Beyond chance");
        plain.MarkerType = MarkerType.None;
        plain.Color = Theme.Muted;
        plain.Points.AddRange(Edge(0, 0));
        panel.Series.Add(plain);
        Add("Negative control", controls, 0, MarkerType.Circle, 3);
        Add("Study", others, 3, MarkerType.Triangle, 3.5);
        Add("Discovery", discoveries, 1, MarkerType.Diamond, 5);
        return new(
            "Relative risk against its standard error",
            narrow ? Edges : $"{Edges} An RR of 0 or infinity is not drawn, and over 500 points are thinned.",
            [panel])
        {
            Width = narrow ? 380 : 960,
        };

        IEnumerable<DataPoint> Edge(double bias, double spread) => Enumerable.Range(0, 41).Select(step => top * step / 40)
            .Select(se => new DataPoint((bias + (Z * double.Hypot(spread, se))) / Math.Log(2), se));

        void Add(string title, List<DataPoint> points, int style, MarkerType marker, double size)
        {
            var series = Theme.Line(style, title);
            series.Color = OxyColors.Transparent;
            series.MarkerType = marker;
            series.MarkerSize = size;
            series.Points.AddRange(points);
            panel.Series.Add(series);
        }
    }

    private static List<DataPoint> Points(IEnumerable<RankedStudy> studies)
    {
        var drawable = studies.Where(study => study.StandardError is not null).ToList();
        return
        [
            .. drawable.Where((_, rank) => rank % (1 + ((drawable.Count - 1) / MostPoints)) == 0)
                .Select(study => new DataPoint(Math.Log2(study.Rr ?? 1), study.StandardError ?? 0)),
        ];
    }
}
