namespace Sequential.Statistics;

/// <summary>The chance that continuous monitoring up to the limit would ever give this much evidence, with no excess.</summary>
/// <remarks>It remembers its recursions, so that calibrating it again by another fit costs little. It is thread-safe.</remarks>
public sealed class SequentialPValue
{
    /// <summary>No p-value is given as less than this.</summary>
    public const double Floor = 1e-12;

    private readonly Lock _lock = new();
    private readonly Dictionary<double, double> _chanceByBias = [];
    private readonly Design _design;
    private readonly double _value;
    private double _plain;
    private double _budgetPassed;

    /// <summary>Works nothing out yet.</summary>
    /// <param name="design">Its alpha, boundary, tails, planned looks and bias play no part.</param>
    /// <param name="largestLlr">From <see cref="Evidence.LargestLlr"/>.</param>
    public SequentialPValue(Design design, double largestLlr)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentOutOfRangeException.ThrowIfNegative(largestLlr);
        _value = largestLlr - FlatBoundary.LeastValue;
        _design = new(
            design.Limit, design.MinEvents, design.Delay, nullRr: design.NullRr, model: design.Model, ratio: design.Ratio,
            historicalEvents: design.HistoricalEvents)
        {
            Dispersion = design.Dispersion,
            History = design.History,
        };
    }

    /// <summary>Whether <see cref="Plain"/> would answer at once.</summary>
    public bool IsKnown => _value <= 0 || _plain > 0;

    /// <summary>The p-value if the model holds. The chance that it ever falls to a is at most a.</summary>
    public double Plain(SolveOptions? options = null)
    {
        // A boundary's steps grow with its value, so a lower one that already reaches the floor is spared them.
        for (var cap = 40 * _design.Dispersion; !IsKnown; cap *= 3)
        {
            var chance = new Chances(_design, _design.NullRr, new(options, 1)).SignalProbability(StepsAt(Math.Min(_value, cap)));
            if (_value <= cap || chance <= Floor)
            {
                _plain = Math.Max(Floor, chance);
            }
        }

        return _value <= 0 ? 1 : _plain;
    }

    /// <summary>The p-value averaged over a bias.</summary>
    /// <param name="bias">Such as that of a <see cref="BiasFit"/>.</param>
    /// <param name="tolerance">The relative error to allow, from 1e-12 to 1e-4. A larger one is quicker.</param>
    /// <param name="options">Cancellation.</param>
    public double Calibrated(Bias bias, double tolerance = Bias.Exact, SolveOptions? options = null) =>
        Average(bias, tolerance, new(options, 1));

    /// <summary>The same, or null if it would take more than <paramref name="budget"/> multiplications.</summary>
    /// <remarks>Once a budget has proved too small, it is not tried again.</remarks>
    public double? CalibratedWithin(double budget, Bias bias, double tolerance, SolveOptions? options)
    {
        if (budget <= _budgetPassed)
        {
            return null;
        }

        try
        {
            return Average(bias, tolerance, new(options, 1) { Budget = budget });
        }
        catch (OverBudgetException)
        {
            _budgetPassed = budget;
            return null;
        }
    }

    private double Average(Bias bias, double tolerance, Work work)
    {
        ArgumentNullException.ThrowIfNull(bias);
        ArgumentOutOfRangeException.ThrowIfLessThan(tolerance, Bias.Exact);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(tolerance, 1e-4);
        if (_value <= 0)
        {
            return 1;
        }

        // Evidence beyond what the solver can carry is capped, which can only raise the p-value.
        var process = CountProcess.UnderNull(_design);
        var most = (long)Math.Min(
            process.MostEvents(_design.Limit), (3 * _design.NullRr * _design.Limit) + (50_000 / _design.Dispersion));
        var value = Math.Min(_value, process.Llr(_design.Limit, most));
        var events = CountSearch.Least(_design.MinEvents, most, 0, count => process.Llr(_design.Limit, count) >= value);
        Func<double, double>? chanceAt = null;
        lock (_lock)
        {
            return Math.Max(Floor, bias.Average(At, events, tolerance));
        }

        double At(double logBias)
        {
            if (!_chanceByBias.TryGetValue(logBias, out var chance))
            {
                chanceAt ??= new Chances(_design, _design.NullRr, work).ByBias(StepsAt(value), events);
                chance = chanceAt(logBias);
                _chanceByBias[logBias] = chance;
            }

            return chance;
        }
    }

    private Steps StepsAt(double value) => FlatBoundary.Of(_design).At(Math.Max(value, FlatBoundary.LeastValue));
}
