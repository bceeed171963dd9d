namespace Sequential.Surveillance;

/// <summary>The likeliest delay curve that runs straight between some given days.</summary>
/// <remarks>
/// Given a period's count at its last extraction, the extractions in which its events first appeared are multinomial. That holds
/// however incomplete the period still is. The curve is a mixture of ramps, each of which rises from one of the days to the next,
/// so the mixture's weights can be found by expectation-maximisation.
/// </remarks>
internal sealed class DelayFit
{
    private const int MostRounds = 1_500;
    private const double MostWork = 3e8;

    private readonly Triangle _triangle;
    private readonly List<int> _days;
    private readonly Dictionary<int, double[]> _riskDays = [];
    private readonly Dictionary<(int Days, int Age), double[]> _onRecord = [];
    private readonly List<Cell> _steps;
    private readonly List<Cell> _totals;
    private readonly double[] _weights;

    /// <param name="triangle">The counts.</param>
    /// <param name="days">The days of the curve's points, in order.</param>
    /// <param name="start">Where the counts leave the curve open, it stays near this one.</param>
    public DelayFit(Triangle triangle, List<int> days, DelayFit? start = null)
    {
        _triangle = triangle;
        _days = days;
        _steps = Cells(triangle.Cohorts.SelectMany(cohort => cohort.Steps, (cohort, step) => (cohort.Days, step.From, step.To)));
        _totals = Cells(triangle.Cohorts.Select(cohort => (cohort.Days, Observation.BeforeStart, cohort.Last)));
        _weights = Maximise([.. days.Select((_, ramp) => (0.01 / days.Count) + (start is null ? 1 : RiseOf(start, ramp)))]);
        LogLikelihood = LogLikelihoodOf(_weights);
    }

    public double LogLikelihood { get; }

    /// <summary>Up to the first that is complete.</summary>
    public List<DelayPoint> Points()
    {
        var points = _days.ConvertAll(day => new DelayPoint(day, Math.Round(ShareBy(day), 4)));
        return points[..(points.FindIndex(point => point.Share == 1) + 1)];
    }

    public double ShareBy(int delay) => _weights.Select((weight, ramp) =>
        weight * Math.Clamp((delay - FirstDayOf(ramp) + 1.0) / (_days[ramp] - FirstDayOf(ramp) + 1), 0, 1)).Sum();

    /// <summary>The mean of Pearson's squared residuals: about 1 for counts that vary by chance, and 0 for exact ones.</summary>
    public double Dispersion()
    {
        var squares =
            from cohort in _triangle.Cohorts
            from step in cohort.Steps
            let expected = Expected(cohort, step.To) - Expected(cohort, step.From)
            where expected >= 1
            select Math.Pow(step.To.Events - step.From.Events - expected, 2) / expected;
        return squares.DefaultIfEmpty(1).Average();
    }

    /// <summary>The age at which the counts are furthest from what the curve expects, if that is far beyond chance.</summary>
    public (int Age, long Counted, double Expected)? WorstMiss()
    {
        var misses =
            from cohort in _triangle.Cohorts
            from seen in cohort.Observations
            group (seen.Events, Expected: Expected(cohort, seen)) by seen.Age into age
            let counted = age.Sum(one => one.Events)
            let expected = age.Sum(one => one.Expected)
            let miss = Math.Abs(counted - expected)
            where miss > 2 + (5 * Math.Sqrt(expected)) + (0.02 * expected)
            orderby miss descending
            select ((int, long, double)?)(age.Key, counted, expected);
        return misses.FirstOrDefault();
    }

    private static double Dot(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var index = 0; index < one.Length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }

    /// <summary>The derivative, by each weight, of the sum of events times the log of their mean.</summary>
    private static double[] Slopes(List<Cell> cells, double[] weights)
    {
        var slopes = new double[weights.Length];
        foreach (var (events, byRamp) in cells)
        {
            var mean = Dot(byRamp, weights);
            var factor = mean > 0 ? events / mean : 0;
            for (var ramp = 0; ramp < slopes.Length; ramp++)
            {
                slopes[ramp] += factor * byRamp[ramp];
            }
        }

        return slopes;
    }

    /// <summary>The shortest delay among a ramp's events. Without a point on day 0, nothing is on record then.</summary>
    private int FirstDayOf(int ramp) => ramp > 0 ? _days[ramp - 1] + 1 : Math.Min(1, _days[0]);

    private double RiseOf(DelayFit curve, int ramp) => curve.ShareBy(_days[ramp]) - curve.ShareBy(FirstDayOf(ramp) - 1);

    private double Expected(Cohort cohort, Observation seen) =>
        cohort.Last.Events * Mean(cohort.Days, seen) / Mean(cohort.Days, cohort.Last);

    private double Mean(int days, Observation seen) => seen.DailyExposure * Dot(OnRecord(days, seen.Age), _weights);

    /// <summary>Steps that are alike are pooled. One that no curve could give events is left for the check of the fit.</summary>
    private List<Cell> Cells(IEnumerable<(int Days, Observation From, Observation To)> steps) =>
    [
        .. from step in steps
           where step.To.Events > step.From.Events
           group step.To.Events - step.From.Events
               by (step.Days, From: step.From with { Events = 0 }, To: step.To with { Events = 0 }) into same
           let byRamp = Rise(same.Key.Days, same.Key.From, same.Key.To)
           where byRamp.Any(rise => rise > 0)
           select new Cell(same.Sum(), byRamp),
    ];

    private double[] Rise(int days, Observation from, Observation to) =>
    [
        .. OnRecord(days, from.Age).Zip(
            OnRecord(days, to.Age), (before, after) => Math.Max(0, (to.DailyExposure * after) - (from.DailyExposure * before))),
    ];

    /// <summary>Under each ramp, the risk days on record at an age, for a period that has one dose on each of its days.</summary>
    private double[] OnRecord(int days, int age)
    {
        if (!_onRecord.TryGetValue((days, age), out var byRamp))
        {
            var elapsed = RiskDays(days);
            byRamp = [.. _days.Select((last, ramp) => Enumerable.Range(FirstDayOf(ramp), last - FirstDayOf(ramp) + 1)
                .Average(delay => age < delay ? 0 : elapsed[Math.Min(age - delay, elapsed.Length - 1)]))];
            _onRecord[(days, age)] = byRamp;
        }

        return byRamp;
    }

    /// <summary>The risk days of such a period that have elapsed at each age, until all have.</summary>
    private double[] RiskDays(int days)
    {
        if (!_riskDays.TryGetValue(days, out var elapsed))
        {
            var window = _triangle.Window;
            elapsed = [.. Enumerable.Range(0, days + window.Last).Select(age =>
                (double)Enumerable.Range(0, days).Sum(dose => Math.Clamp(age - dose - window.First + 1, 0, window.Days)))];
            _riskDays[days] = elapsed;
        }

        return elapsed;
    }

    private double LogLikelihoodOf(double[] weights)
    {
        return Sum(_steps) - Sum(_totals);

        double Sum(List<Cell> cells) => cells.Sum(cell => cell.Events * Math.Log(Dot(cell.ByRamp, weights)));
    }

    private double[] Maximise(double[] weights)
    {
        var rounds = Math.Clamp(MostWork / 10 / (_steps.Count + _totals.Count + 1) / weights.Length, 50, MostRounds);
        for (var round = 0; round < rounds; round++)
        {
            var next = Leap(weights);
            var change = next.Zip(weights, (now, then) => Math.Abs(now - then)).Sum();
            weights = next;
            if (change < 1e-10)
            {
                break;
            }
        }

        return weights;
    }

    /// <summary>Two steps, and then as far along their path as is still likelier: Varadhan and Roland's SQUAREM.</summary>
    private double[] Leap(double[] start)
    {
        var first = Step(start);
        var second = Step(first);
        double[] slope = [.. start.Select((weight, ramp) => first[ramp] - weight)];
        double[] bend = [.. start.Select((_, ramp) => second[ramp] - first[ramp] - slope[ramp])];
        var toBeat = LogLikelihoodOf(second);
        for (var reach = Math.Min(1e6, Math.Sqrt(Dot(slope, slope) / Dot(bend, bend))); reach > 1.5; reach /= 2)
        {
            // A weight that reached 0 could never rise again.
            double[] ahead = [.. start.Select((weight, ramp) =>
                Math.Max(second[ramp] / 100, weight + (2 * reach * slope[ramp]) + (reach * reach * bend[ramp])))];
            var settled = Step(ahead);
            if (LogLikelihoodOf(settled) >= toBeat)
            {
                return settled;
            }
        }

        return second;
    }

    private double[] Step(double[] weights)
    {
        var gain = Slopes(_steps, weights);
        var cost = Slopes(_totals, weights);
        double[] next = [.. weights.Select((weight, ramp) => cost[ramp] > 0 ? weight * gain[ramp] / cost[ramp] : 0)];
        var total = next.Sum();
        return total > 0 ? Array.ConvertAll(next, weight => weight / total) : Array.ConvertAll(next, _ => 1.0 / next.Length);
    }

    /// <summary>Some events, and how many each ramp would lead one to expect there, up to a common factor.</summary>
    private sealed record Cell(long Events, double[] ByRamp);
}
