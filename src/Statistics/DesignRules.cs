using System.Diagnostics.CodeAnalysis;

namespace Sequential.Statistics;

/// <summary>What makes a design valid, and how large it may be.</summary>
internal static class DesignRules
{
    private const double LargestBiasedLimit = 10_000;

    /// <summary>Each step of a dispersed design costs in proportion to the square of its dispersion.</summary>
    private const double MostDispersedWork = 3e7;

    /// <summary>Wald's budget is kept in memory, with a few hundred bytes for each expected event.</summary>
    private const double MostWaldWork = 100_000;

    private const int MostEvents = 10_000;

    public static void Check(Design design)
    {
        Require(design.Model is >= Model.Poisson and <= Model.Conditional,
            "model", "The model must be poisson, binomial or conditional.");
        Require(design.Boundary is Boundary.Flat or Boundary.Spending, "boundary", "The boundary must be flat or spending.");
        Require(design.Limit > 0, "limit", "The limit must be a number above 0.");
        Require(design.Limit >= Design.MinSize, "limit", "The limit must be at least 1e-9.");
        Require(design.Limit <= Design.MaxLimit, "limit", "The limit must be at most 1,000,000.");
        Require(design.MinEvents >= 1, "minEvents", "The minimum number of events must be at least 1.");
        Require(design.Delay >= 0 && design.Delay <= design.Limit, "delay", "The delay must be from 0 to the limit.");
        Require(design.Alpha is >= 1e-7 and <= 0.5, "alpha", "Alpha must be from 1e-7 to 0.5.");
        Require(design.NullRr is >= 0.01 and <= 100, "nullRr", "The relative risk under the null must be from 0.01 to 100.");
        Require(design.Boundary == Boundary.Spending || design.Rho is null, "rho", "Rho applies only to a spending boundary.");
        Require(design.Rho is null or (> 0 and <= 10), "rho", "Rho must be above 0 and at most 10.");
        Require(design.Model == Model.Binomial || design.Ratio is null,
            "ratio", "A matching ratio applies only to the binomial model.");
        Require(design.Model == Model.Conditional || design.HistoricalEvents is null,
            "historicalEvents", "Historical events apply only to the conditional model.");

        Require(design.Dispersion is >= 1 and <= 100, "dispersion", "The dispersion must be from 1 to 100.");
        Require(design.Model == Model.Poisson || design.Dispersion == 1,
            "dispersion", "A dispersion applies only to the Poisson model.");
        Require(design.Bias is null || design.Boundary == Boundary.Flat, "biasMean", "A bias applies only to a flat boundary.");
        Require(design.Bias is null || design.Limit <= LargestBiasedLimit,
            "limit", "With a bias the limit must be at most 10,000.");
        Require(design.History is null || (design.Model == Model.Conditional && Enum.IsDefined(design.History.Value)),
            "history", "A kind of history applies only to the conditional model, and is fixed-period or fixed-count.");

        if (design.Model == Model.Binomial)
        {
            CheckBinomial(design);
        }
        else if (design.Model == Model.Conditional || design.NullRr > 1 || design.Dispersion > 1)
        {
            CheckVariance(design);
        }

        if (design.GroupSizes is not null)
        {
            CheckGroups(design, design.GroupSizes);
        }

        if (design.Spending == Spending.Wald && design.Limit > LargestLimit(design))
        {
            throw DesignException.Of("limit", "With Wald spending this limit must be at most {0:N0}.", LargestLimit(design));
        }

        BoundaryRules.Check(design);
        if (design.EventLimit is { } events)
        {
            CheckEventLimit(design, events);
        }
    }

    public static void CheckEventLimit(Design design, int events)
    {
        const string Field = "eventLimit";
        Require(design.Model == Model.Conditional, Field, "A limit in events applies only to the conditional model.");
        Require(design is { Tails: Tails.Upper, Bias: null, HasOwnThresholds: false, SpendingTable: null },
            Field, "A limit in events needs the upper tail alone, and takes no bias, own thresholds or spending table.");
        Require(events > design.Delay * design.NullRr, "delay", "The delay must end before the limit in events can be reached.");
        var most = Math.Min(MostEvents, Math.Floor(LargestLimit(design) * design.NullRr));
        if (events < design.MinEvents || events > most)
        {
            throw DesignException.Of(
                Field, "The limit in events must be from the minimum number of events, {0}, to {1:N0}.", design.MinEvents, most);
        }
    }

    /// <summary>The largest limit that the design's model allows: a whole number.</summary>
    public static double LargestLimit(Design design)
    {
        // The root of m (1 + m / h) = MaxVariance, where m is the mean count under the null.
        var mean = design.HistoricalEvents is { } h
            ? 2 * Design.MaxVariance / (1 + Math.Sqrt(1 + (4 * Design.MaxVariance / h)))
            : LargestPoissonMean(design);
        var most = design switch
        {
            { Bias: not null } => LargestBiasedLimit,
            { Spending: not Spending.Wald } => Design.MaxLimit,
            { Model: Model.Binomial } => MostWaldWork,
            _ => Math.Floor(MostWaldWork / design.Dispersion / Math.Max(1, design.NullRr)),
        };
        return design.Model == Model.Binomial ? most : Math.Min(most, Math.Floor(mean / design.NullRr));
    }

    /// <summary>A spending boundary costs more for each look, as each threshold needs the whole distribution.</summary>
    public static int MostLooks(Design design) => design.IsFlat ? 1_000_000 : 100_000;

    private static double LargestPoissonMean(Design design)
    {
        if (design.Dispersion == 1)
        {
            return Design.MaxVariance;
        }

        var byVariance = Design.MaxDispersedVariance / design.Dispersion;
        var mostSteps = MostDispersedWork / Math.Pow(design.Dispersion, 2);
        return Math.Min(byVariance, Math.Max(mostSteps, mostSteps * EventsPerStep(design)));
    }

    /// <summary>
    /// The events expected in each step that a dispersed design's solve must take singly. Infinite if it has none.
    /// </summary>
    private static double EventsPerStep(Design design) => design switch
    {
        { GroupSizes: { Count: > 0 } sizes } when sizes.Average() is > 0 and var size => size * design.NullRr,
        { Boundary: Boundary.Flat, Tails: not Tails.Upper } => 1,
        _ => double.PositiveInfinity,
    };

    private static void CheckBinomial(Design design)
    {
        Require(design.Ratio is not null, "ratio", "A binomial design needs a matching ratio: controls per case under the null.");
        Require(design.Ratio is >= 1e-6 and <= 1e6, "ratio", "The matching ratio must be from 0.000001 to 1,000,000.");
        Require(double.IsInteger(design.Limit), "limit", "A binomial limit counts events, so it must be a whole number.");
        Require(double.IsInteger(design.Delay), "delay", "A binomial delay counts events, so it must be a whole number.");
    }

    private static void CheckVariance(Design design)
    {
        Require(design.Model != Model.Conditional || design.HistoricalEvents is not null,
            "historicalEvents", "A conditional design needs the number of historical events behind the baseline rate.");
        Require(design.HistoricalEvents is null or >= 1, "historicalEvents", "There must be at least 1 historical event.");

        var largest = LargestLimit(design);
        if (design.Limit <= largest)
        {
            return;
        }

        var cause = design switch
        {
            { Model: Model.Conditional } => "this number of historical events",
            { Dispersion: > 1 } => "this dispersion",
            _ => "this test margin",
        };
        var wald = design.Spending == Spending.Wald ? " and Wald spending" : "";
        var variance = design.Limit * design.NullRr * design.Dispersion;
        var remedy = design.Dispersion > 1 && variance <= Design.MaxDispersedVariance
            ? " Power spending takes one step a look, so with few looks it allows this limit."
            : "";
        throw DesignException.Of("limit", "With {0}{1} the limit must be at most {2:N0}.{3}", cause, wald, largest, remedy);
    }

    private static void CheckGroups(Design design, IReadOnlyList<double> sizes)
    {
        const string Field = "groupSizes";
        Require(sizes.Count > 0, Field, "Give at least one group size, or leave them out for continuous monitoring.");

        var total = 0m;
        for (var i = 0; i < sizes.Count; i++)
        {
            if (!(sizes[i] >= Design.MinSize && sizes[i] <= design.Limit * (1 + LookPlan.Slack)))
            {
                throw DesignException.Of(
                    Field, "Group size {0} is {1}; it must be above 0 (at least 1e-9) and at most the limit.", i + 1, sizes[i]);
            }

            Require(design.Model != Model.Binomial || double.IsInteger(sizes[i]),
                Field, "Binomial group sizes count events, so they must be whole numbers.");
            total += (decimal)sizes[i];
        }

        if (sizes.Count > 1 && Math.Abs((double)total - design.Limit) > LookPlan.Slack * design.Limit)
        {
            throw DesignException.Of(
                Field, "The group sizes add up to {0}; they must add up to the limit, {1}.", (double)total, design.Limit);
        }

        if (LookPlan.Count(design) > MostLooks(design))
        {
            throw DesignException.Of(Field, "These group sizes give more than {0:N0} looks.", MostLooks(design));
        }
    }

    public static void Require([DoesNotReturnIf(false)] bool condition, string field, string reason)
    {
        if (!condition)
        {
            throw new DesignException(field, reason);
        }
    }
}
