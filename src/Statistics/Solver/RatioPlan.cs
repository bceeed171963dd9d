namespace Sequential.Statistics.Solver;

/// <summary>A binomial design's planned looks, each of which adds its events at a ratio of its own.</summary>
internal sealed class RatioPlan
{
    /// <summary>Each look adds up the likelihood over all the ratios so far.</summary>
    private const int MostLooks = 2_000;

    private readonly Design _design;
    private readonly (double Ratio, long Events)[] _groups;

    public RatioPlan(Design design, IReadOnlyList<double> ratios)
    {
        const string Field = "ratio";
        DesignRules.Require(design is { Model: Model.Binomial, GroupSizes: not null, Bias: null },
            Field, "Several ratios need a binomial design with group sizes, and no bias.");
        DesignRules.Require(ratios.All(ratio => ratio is >= 1e-6 and <= 1e6),
            Field, "The matching ratio must be from 0.000001 to 1,000,000.");
        DesignRules.Require(ratios.Count <= MostLooks, Field, "Give at most 2,000 ratios.");
        if (ratios.Count != LookPlan.Count(design))
        {
            throw DesignException.Of(
                Field, "There are {0:N0} ratios and {1:N0} planned looks. Give one for each, or one for all.", ratios.Count,
                LookPlan.Count(design));
        }

        _design = design;
        var sizes = LookPlan.Sizes(design.With(design.Limit, design.MinEvents, delay: 0, design.GroupSizes));
        _groups = [.. sizes.Select((size, look) => (ratios[look], (long)(size - (look == 0 ? 0 : sizes[look - 1]))))];
    }

    public PlannedRatios Evaluate(CriticalValue solved, IReadOnlyList<double> rrs, Work work)
    {
        var steps = _design.HasOwnThresholds ? OwnSteps() : LiveSteps(solved, work);
        var added = _groups.Index().ToDictionary(look => steps.Times[look.Index + 1], look => new MatchedEvents([look.Item]));
        var alpha = AlphaBudget.Settle(Run(_design.NullRr).Power, _design.Alpha);
        var gates = steps.Gates[1..(steps.Count + 1)];
        return new(
            new(solved with { AttainedAlpha = alpha }, [.. rrs.Select(rr => Run(rr).ToPerformance(_design, steps, rr))]),
            Array.ConvertAll(gates, gate => gate.Threshold < CountSearch.Unbounded ? gate.Threshold : (long?)null),
            Array.ConvertAll(gates, gate => gate.Floor >= 0 ? gate.Floor : (long?)null));

        Crossings Run(double rr) => new Recursion(new MatchedProcess(added, rr), work).Run(steps, timed: true);
    }

    private Steps OwnSteps() => _design.Sides().Select(tail => OwnBoundary.Of(new(tail))).Aggregate(Steps.Merge);

    /// <summary>The thresholds that a registered study would choose as those looks came.</summary>
    private Steps LiveSteps(CriticalValue solved, Work work)
    {
        var steps = new Steps(_groups.Length);
        var test = SequentialTest.Start(_design, solved.Value, solved.Lower?.Value);
        for (var look = 1; look <= _groups.Length; look++)
        {
            work.Reached(look, _groups.Length);
            var sample = Sample.Events(_groups[..look]);
            test = test.Look(sample);
            steps.Add(sample.Size, new(test.LowerEventsToSignal ?? -1, test.EventsToSignal ?? CountSearch.Unbounded));
        }

        work.EndPass();
        return steps;
    }
}
