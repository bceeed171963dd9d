using static System.FormattableString;

namespace Sequential.Calculations;

/// <summary>Names the choices of a comparison by what tells them apart.</summary>
public sealed class Choices(IReadOnlyList<ComparedDesign> rows)
{
    private readonly bool _delaysVary = rows.Any(row => row.Delay != rows[0].Delay);
    private readonly bool _minEventsVary = rows.Any(row => row.MinEvents != rows[0].MinEvents);

    /// <summary>What they have in common, in words.</summary>
    public string Shared => (rows[0].Design with
    {
        Limit = null,
        MinEvents = _minEventsVary ? null : rows[0].MinEvents,
        Delay = _delaysVary ? null : rows[0].Delay,
    }).InWords();

    /// <summary>One choice, or several as one: <c>M = 1, 2, 3</c>.</summary>
    public string Name(IReadOnlyList<ComparedDesign> some)
    {
        var minEvents = List(some, row => row.MinEvents);
        var delays = List(some, row => row.Delay);
        var everyPair = some.Count == some.DistinctBy(row => row.MinEvents).Count() * some.DistinctBy(row => row.Delay).Count();
        if (!_delaysVary)
        {
            return $"M = {minEvents}";
        }

        if (!_minEventsVary)
        {
            return $"D = {delays}";
        }

        return everyPair
            ? $"M = {minEvents} with D = {delays}"
            : string.Join("; ", some.GroupBy(row => row.Delay).Select(same => Name([.. same])));
    }

    public string Quickest(double trueRr) =>
        rows.Where(row => row.TrueRr == trueRr && row.Quickest).ToList() is [_, ..] quickest ? Name(quickest) : "none signals";

    private static string List(IEnumerable<ComparedDesign> some, Func<ComparedDesign, double> value) =>
        string.Join(", ", some.Select(value).Distinct().Select(number => Invariant($"{number}")));
}
