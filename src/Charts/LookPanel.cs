using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Sequential.Charts;

/// <summary>A panel with a study's looks along its foot, its signal marked, and the looks after its last test shaded.</summary>
internal sealed class LookPanel
{
    /// <summary>More markers than these would run together.</summary>
    private const int MostMarkers = 60;

    private const int DataLine = 0;
    private const int ThresholdLine = 1;
    private const int ReferenceLine = 2;
    private const int LowerLine = 4;

    private readonly IReadOnlyList<Look> _looks;
    private readonly PlotModel _panel = Theme.Panel("");
    private readonly LinearAxis _periods;

    public LookPanel(IReadOnlyList<Look> looks, string valueTitle)
    {
        _looks = looks;
        var margin = Math.Max(0.5, looks.Count * 0.02);
        var labels = looks[^1].Period.Length > 4 ? 5 : 8;
        _periods = Theme.Axis(AxisPosition.Bottom, "Period of the look");
        _periods.Minimum = -margin;
        _periods.Maximum = looks.Count - 1 + margin;
        _periods.AxisTitleDistance = 10;
        _periods.MajorStep = Math.Ceiling(looks.Count / (double)labels);
        _periods.MinorStep = looks.Count;
        _periods.MajorGridlineStyle = LineStyle.None;
        _periods.LabelFormatter = index => looks.ElementAtOrDefault((int)Math.Round(index))?.Period ?? "";

        Values = Theme.Axis(AxisPosition.Left, valueTitle);
        Values.Minimum = 0;
        Values.MinimumDataMargin = 5;
        Values.MaximumDataMargin = 18;
        Values.IntervalLength = 24;
        Values.AxisTitleDistance = 22;
        _panel.Axes.Add(_periods);
        _panel.Axes.Add(Values);
        _panel.Padding = new(8, 4, 20, 0);
        MarkEndOfTests();
    }

    public LinearAxis Values { get; }

    public void Data(string title, Func<Look, double?> value) => Add(DataLine, title, value, _looks.Count <= MostMarkers);

    public void Threshold(string title, Func<Look, double?> value) => Add(ThresholdLine, title, value, marked: false);

    public void LowerThreshold(string title, Func<Look, double?> value) => Add(LowerLine, title, value, marked: false);

    public void Reference(string title, Func<Look, double?> value) => Add(ReferenceLine, title, value, marked: false);

    /// <summary>A line from edge to edge.</summary>
    public void Level(string title, double value, OxyColor? colour = null)
    {
        var line = Theme.Line(ThresholdLine, title);
        line.MarkerType = MarkerType.None;
        line.Color = colour ?? line.Color;
        line.Points.AddRange([new(_periods.Minimum, value), new(_periods.Maximum, value)]);
        _panel.Series.Add(line);
    }

    public void Band(string title, Func<Look, (double Lower, double Upper)?> range)
    {
        var band = new AreaSeries
        {
            Title = title,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(45, Theme.Line(DataLine, title).Color),
        };
        var known = _looks.Select(range).Index().Where(look => look.Item is not null).ToList();
        foreach (var (index, ends) in known)
        {
            // One look alone would have no width.
            foreach (var x in known.Count == 1 ? [index - 0.05, index + 0.05] : new double[] { index })
            {
                band.Points.Add(new(x, ends.GetValueOrDefault().Lower));
                band.Points2.Add(new(x, ends.GetValueOrDefault().Upper));
            }
        }

        _panel.Series.Add(band);
    }

    public Figure ToFigure(string title, string subtitle) => new(title, subtitle, [_panel]) { Width = 560, PanelHeight = 220 };

    private void Add(int style, string title, Func<Look, double?> value, bool marked)
    {
        var line = Theme.Line(style, title);
        line.Points.AddRange(_looks.Select((look, index) => new DataPoint(index, value(look) ?? double.NaN)));

        // A line through one point would not show.
        line.MarkerType = marked || line.Points.Count(point => point.IsDefined()) == 1 ? line.MarkerType : MarkerType.None;
        _panel.Series.Add(line);
    }

    private void MarkEndOfTests()
    {
        if (_looks.FirstOrDefault(look => look.Decision is Decision.Signal or Decision.LimitReached) is not { } last)
        {
            return;
        }

        var x = last.Number - 1;
        var early = last.Number < _looks.Count / 4;
        if (last.Number < _looks.Count)
        {
            _panel.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = x,
                Fill = OxyColor.FromAColor(90, Theme.Grid),
                Layer = AnnotationLayer.BelowAxes,
            });
        }

        _panel.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = x,
            Color = Theme.Muted,
            LineStyle = LineStyle.Solid,
            Layer = AnnotationLayer.BelowSeries,
            Text = last.Decision == Decision.Signal ? "Signal" : "Limit",
            TextColor = Theme.Ink,
            TextOrientation = AnnotationTextOrientation.Horizontal,
            TextHorizontalAlignment = early ? HorizontalAlignment.Left : HorizontalAlignment.Right,
            TextVerticalAlignment = VerticalAlignment.Top,
            TextMargin = 0,
            TextPadding = 5,
        });
    }
}
