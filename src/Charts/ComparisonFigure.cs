using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using static System.FormattableString;

namespace Sequential.Charts;

/// <summary>
/// The paper's figures: time to signal against power, with a curve for each M or D and a panel for each true RR.
/// </summary>
public static class ComparisonFigure
{
    /// <summary>More than these could not be told apart.</summary>
    public const int MostCurves = 20;
    public const int MostPanels = 12;

    public static Figure Draw(PowerGoal goal, IReadOnlyList<ComparedDesign> compared, IReadOnlyList<CurvePoint> points)
    {
        var choices = new Choices(compared);
        var unit = compared[0].Design.Model == Statistics.Model.Binomial ? "events" : "expected events";
        var byChoice = points.ToLookup(point => (point.MinEvents, point.Delay));

        // Choices often make the same test, as when a delay outlasts a small M. One line would hide the others, so they share it.
        var curves = compared.DistinctBy(row => (row.MinEvents, row.Delay))
            .GroupBy(row => string.Join(' ', PointsOf(row).Select(point => Invariant($"{point.TimeToSignal:G9}"))))
            .Select(same => (Name: choices.Name([.. same]), Points: PointsOf(same.First())))
            .ToList();
        var panels = compared.Select(row => row.TrueRr).Distinct().Select(trueRr =>
        {
            var panel = Theme.Panel(Invariant($"True RR {trueRr}. Quickest at power {goal.Power}: {choices.Quickest(trueRr)}"));
            panel.Axes.Add(Theme.Axis(AxisPosition.Bottom, Invariant($"Power to detect RR {goal.Rr}")));
            panel.Axes.Add(Theme.Axis(AxisPosition.Left, $"Time to signal ({unit})"));
            panel.Annotations.Add(GoalLine(goal));
            foreach (var (index, curve) in curves.Index())
            {
                var line = Theme.Line(index, curve.Name);
                line.Points.AddRange(curve.Points
                    .Where(point => point.TrueRr == trueRr)
                    .Select(point => new DataPoint(point.Power, point.TimeToSignal ?? double.NaN)));
                panel.Series.Add(line);
            }

            return panel;
        });
        return new("Time to signal at equal alpha and power: lower is better", choices.Shared, [.. panels]);

        IEnumerable<CurvePoint> PointsOf(ComparedDesign choice) => byChoice[(choice.MinEvents, choice.Delay)];
    }

    private static LineAnnotation GoalLine(PowerGoal goal) => new()
    {
        Type = LineAnnotationType.Vertical,
        X = goal.Power,
        Color = Theme.Muted,
        LineStyle = LineStyle.Dot,
        Layer = AnnotationLayer.BelowSeries,
    };
}
