using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Dashboard;

/// <summary>Gives a design its limit if it has none, and works out how it performs.</summary>
internal static class DesignSolver
{
    /// <summary>The search for a limit starts at the flat boundary's, and grows by this factor until it has the power.</summary>
    private const double Step = 1.25;

    private const int MostSteps = 12;

    public static async Task<Outcome<PowerResult>> SolveAsync(
        CalculatorLane lane, DesignQuestion question, CancellationToken cancellation)
    {
        var design = question.Design;
        if (!FollowsSchedule(design))
        {
            return await SolveAsGivenAsync(lane, question, cancellation);
        }

        if (design.Limit is { } limit)
        {
            return await OnScheduleAsync(limit);
        }

        var flat = await SolveAsGivenAsync(lane, question with { Design = design.Flat() }, cancellation);
        if (flat.Value?.Design.Limit is not { } flatLimit)
        {
            return flat;
        }

        return design.EventLimit is null
            ? await FindLimitAsync(design, flatLimit, question.Power ?? 0.9, OnScheduleAsync)
            : await OnScheduleAsync(flatLimit);

        // The schedule is only a forecast, so its looks are no part of the design that comes back.
        async Task<Outcome<PowerResult>> OnScheduleAsync(double limit)
        {
            var scheduled = Scheduled(design with { Limit = limit }, question.Looks);
            return (await lane.RunAsync(new PowerCalculation(scheduled, [question.Rr]), cancellation))
                .Select(result => result with { Design = result.Design with { GroupSizes = null } });
        }
    }

    /// <summary>
    /// The power of a spending boundary depends on its looks, which are the schedule's unless others are planned.
    /// </summary>
    public static bool FollowsSchedule(StudyDesign design) =>
        design is { GroupSizes: null, Thresholds: null, LowerThresholds: null }
        && (design.Boundary == Boundary.Spending || design.Spending is not null || design.SpendingTable is not null);

    /// <summary>The design with so many equal looks up to its limit.</summary>
    public static StudyDesign Scheduled(StudyDesign design, int looks)
    {
        var limit = design.Limit.GetValueOrDefault();

        // A little over, so that rounding leaves no sliver of the limit for one more look.
        var size = design.Model == Model.Binomial ? Math.Ceiling(limit / looks) : limit / looks * (1 + 1e-9);
        return design with { GroupSizes = [Math.Min(size, limit)] };
    }

    private static async Task<Outcome<PowerResult>> SolveAsGivenAsync(
        CalculatorLane lane, DesignQuestion question, CancellationToken cancellation)
    {
        var (design, rr, power, _) = question;
        if (design.HasEnd())
        {
            return await lane.RunAsync(new PowerCalculation(design, [rr]), cancellation);
        }

        return (await lane.RunAsync(new SampleSizeCalculation(design, rr, power, null), cancellation)).Select(sized =>
        {
            Performance performance = new(rr, sized.Power, sized.TimeToSignal, sized.SampleSize);
            return new PowerResult(sized.Design, sized.CriticalValue, sized.AttainedAlpha, sized.Conservative, [performance])
            {
                LowerCriticalValue = sized.LowerCriticalValue,
            };
        });
    }

    /// <summary>Bisects to a limit of three digits that has the power, where the next below it has not.</summary>
    private static async Task<Outcome<PowerResult>> FindLimitAsync(
        StudyDesign design, double start, double power, Func<double, Task<Outcome<PowerResult>>> solve)
    {
        var enough = Rounded(design, start);
        var found = await solve(enough);
        for (var step = 0; !found.IsRefused && !HasPower(found); step++)
        {
            if (step == MostSteps)
            {
                return Refusal.Invalid("power", "No limit gives this boundary that power. Give a limit, or ask for less.");
            }

            enough = Rounded(design, enough * Step);
            found = await solve(enough);
        }

        var tooShort = 0.0;
        while (!found.IsRefused && Rounded(design, (tooShort + enough) / 2) is var middle
            && middle > tooShort && middle < enough)
        {
            var tried = await solve(middle);
            if (HasPower(tried))
            {
                enough = middle;
                found = tried;
            }
            else
            {
                tooShort = middle;
            }
        }

        return found;

        bool HasPower(Outcome<PowerResult> result) => result.Value?.Results[0].Power >= power;
    }

    private static double Rounded(StudyDesign design, double size) => design.Model == Model.Binomial
        ? Math.Ceiling(size)
        : double.Parse(size.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
