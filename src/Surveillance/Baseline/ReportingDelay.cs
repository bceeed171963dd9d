using System.Globalization;

namespace Sequential.Surveillance;

/// <summary>The share of events that are on record so many days after they happen, with straight lines between points.</summary>
/// <remarks>It starts from nothing on day 0 unless it says otherwise, and stays at its last share.</remarks>
public sealed class ReportingDelay
{
    public const string Fault = "Must be whole days, each with the share of events on record by then, such as \"0=0.2; 14=1\". "
        + "The days must rise, to at most 3650. The shares cannot fall, and must end above 0 and at most at 1.";

    private readonly (int Day, decimal Share)[] _points;

    private ReportingDelay((int Day, decimal Share)[] points) => _points = points;

    /// <summary>Every event is on record on its own day.</summary>
    internal static ReportingDelay None { get; } = new([(0, 1)]);

    /// <summary>The days after which no more events come on record.</summary>
    public int Days => _points.First(point => point.Share == _points[^1].Share).Day;

    /// <summary>The sum of the shares from day 0 to each day, up to the last point's.</summary>
    private decimal[] Sums => field ??= AddUp();

    public static ReportingDelay? Parse(string? text)
    {
        if (DesignText.Pairs(text ?? "") is not ([.., (_, > 0)] and var pairs))
        {
            return null;
        }

        var areInRange = pairs
            .All(pair => pair is ( >= 0 and <= RiskWindow.MostDays, >= 0 and <= 1) && double.IsInteger(pair.Key));
        var rise = pairs.Zip(pairs.Skip(1))
            .All(pair => pair.First.Key < pair.Second.Key && pair.First.Value <= pair.Second.Value);
        if (!areInRange || !rise)
        {
            return null;
        }

        return new([.. pairs.Select(pair => ((int)pair.Key, Exact.Round(Exact.ToDecimal(pair.Value))))]);
    }

    /// <summary>The risk days on record for a mean dose of a period, whose doses are spread evenly over its days.</summary>
    /// <param name="window">The days of each dose that are at risk.</param>
    /// <param name="age">The days from the period's first to the last that the data cover.</param>
    /// <param name="days">The days in the period.</param>
    public decimal RiskDays(RiskWindow window, int age, int days)
    {
        // Most restated periods are long complete.
        var shortestDelay = age - (days - 1) - window.Last;
        if (shortestDelay >= _points[^1].Day)
        {
            return window.Days * _points[^1].Share;
        }

        return Enumerable.Range(0, days).Sum(day => SumOfShares(age - day - window.Last, age - day - window.First)) / days;
    }

    /// <summary>The sum of the shares on record at each delay from one to another. A negative delay has none.</summary>
    public decimal SumOfShares(int shortest, int longest) => SumTo(longest) - SumTo(shortest - 1);

    public override string ToString() =>
        string.Join("; ", _points.Select(point => string.Create(CultureInfo.InvariantCulture, $"{point.Day}={point.Share}")));

    private decimal SumTo(int day) =>
        day < 0 ? 0 : Sums[Math.Min(day, _points[^1].Day)] + (Math.Max(0, day - _points[^1].Day) * _points[^1].Share);

    private decimal[] AddUp()
    {
        var sums = new decimal[_points[^1].Day + 1];
        var from = _points[0].Day == 0 ? _points[0] : default;
        sums[0] = from.Share;
        foreach (var to in _points)
        {
            for (var day = from.Day + 1; day <= to.Day; day++)
            {
                // Rounded, so that sums are exact and a window that has elapsed stays as it is.
                sums[day] =
                    sums[day - 1] + Exact.Round(from.Share + ((to.Share - from.Share) * (day - from.Day) / (to.Day - from.Day)));
            }

            from = to;
        }

        return sums;
    }
}
