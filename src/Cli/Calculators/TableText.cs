using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>Lays a table out as the paper does: T down, and M, D or the relative risk across.</summary>
internal sealed class TableText(TableCell[] cells)
{
    private const string Impossible = "..";

    private readonly bool _minEventsVary = Array.Exists(cells, cell => cell.MinEvents != cells[0].MinEvents);
    private readonly bool _delaysVary = Array.Exists(cells, cell => cell.Delay != cells[0].Delay);
    private readonly string _thresholds = cells[0].Design.Boundary == Boundary.Flat ? "Critical value" : "Attained alpha";

    public string Lay(bool conservativeOnly)
    {
        var first = cells[0].Design;
        var shared = first with
        {
            Limit = null,
            EventLimit = null,
            MinEvents = _minEventsVary ? null : first.MinEvents,
            Delay = _delaysVary ? null : first.Delay,
        };
        var heading = $"{shared.InWords()}\n\n";
        if (cells[0].Rr is not null)
        {
            return $"{heading}{Performance()}\nTimes are in {Show.Unit(first)}.\n{Legend()}";
        }

        if (conservativeOnly)
        {
            return $"{heading}{Jumps()}";
        }

        var legend = Legend();
        return $"{heading}{CriticalValues()}{(legend.Length > 0 ? "\n" : "")}{legend}";
    }

    private static string Threshold(TableCell cell) => cell switch
    {
        { CriticalValue: { } upper, LowerCriticalValue: { } lower } =>
            $"{Wording.CriticalValue(upper)} / {Wording.CriticalValue(lower)}",
        { CriticalValue: { } value } => Wording.CriticalValue(value),
        { AttainedAlpha: { } alpha } => Show.Alpha(alpha),
        _ => Impossible,
    };

    private static string Marked(TableCell cell) => Threshold(cell) + (cell.Conservative == true ? "*" : " ");

    private Grid<TableCell[]> CriticalValues()
    {
        Func<TableCell, double> across = _delaysVary ? cell => cell.Delay : cell => cell.MinEvents;
        var grid = Rows(byMinEvents: _delaysVary && _minEventsVary, byDelay: false);
        grid.Add(
            _thresholds,
            cells.Select(across).Distinct(),
            key => $"{(_delaysVary ? "D" : "M")}={key} ",
            (row, key) => Marked(row.First(cell => across(cell) == key)));
        return grid;
    }

    private Grid<TableCell[]> Jumps()
    {
        var grid = Rows(_minEventsVary, _delaysVary);
        string[] sides = ["Value", "Alpha"];
        grid.Add("Conservative", sides, side => side, (row, side) =>
            side == "Value" ? Threshold(row[0]) : Alpha(row[0].AttainedAlpha));
        grid.Add("Liberal", sides, side => side, (row, side) =>
            side == "Value" ? Show.Liberal(row[0].LiberalCriticalValue.GetValueOrDefault()) : Alpha(row[0].LiberalAlpha));
        return grid;

        static string Alpha(double? alpha) => alpha is < 0.001 ? Show.Alpha(alpha.Value) : Show.Fixed(alpha, 5);
    }

    private Grid<TableCell[]> Performance()
    {
        var grid = Rows(_minEventsVary, _delaysVary);
        var rrs = cells.Select(cell => cell.Rr).Distinct().ToList();
        grid.Add(_thresholds, row => Marked(row[0]));
        Add("Power", cell => Show.Fixed(cell.Power, 3));
        Add("Time to signal", cell => Show.Time(cell.TimeToSignal));
        return grid;

        void Add(string over, Func<TableCell, string> show) => grid.Add(
            over,
            rrs,
            rr => rr == rrs[0] ? $"RR={rr}" : $"{rr}",
            (row, rr) => row[0].Reason is null ? show(row.First(cell => cell.Rr == rr)) : Impossible);
    }

    private Grid<TableCell[]> Rows(bool byMinEvents, bool byDelay)
    {
        var rows = cells.GroupBy(
            cell => (cell.Design.EventLimit ?? cell.Limit, byMinEvents ? cell.MinEvents : 0, byDelay ? cell.Delay : 0));
        var grid = new Grid<TableCell[]>([.. rows.Select(row => row.ToArray())]);
        grid.Add(cells[0].Design.EventLimit is null ? "T" : "K", row => $"{row[0].Design.EventLimit ?? row[0].Limit}");
        if (byMinEvents)
        {
            grid.Add("M", row => $"{row[0].MinEvents}");
        }

        if (byDelay)
        {
            grid.Add("D", row => $"{row[0].Delay}");
        }

        return grid;
    }

    private string Legend() =>
        (cells[0].Design is { Tails: Tails.Two, Boundary: Boundary.Flat }
            ? "/   The upper tail's value, then the lower one's.\n"
            : "")
        + (Array.Exists(cells, cell => cell.Conservative == true)
            ? "*   Conservative: alpha jumps over its target, and this value gives less. --conservative shows both sides.\n"
            : "")
        + (Array.Exists(cells, cell => cell.Reason is not null)
            ? "..  Impossible: the limit is too short for this alpha, M, D or looks. --csv and --json give each reason.\n"
            : "");
}
