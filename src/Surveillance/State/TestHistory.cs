using System.Runtime.CompilerServices;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>The thresholds that a study has used, as the <see cref="SequentialTest"/> that they lead to.</summary>
/// <remarks>That test is worked out only when something needs it, so that loading a running study does no statistics.</remarks>
public sealed class TestHistory
{
    // Either the test, or the step that leads to it. One field, so that a reader on another thread sees one or the other.
    private object _testOrStep;

    // An import tries each look, then takes it, then records it. All three are one step of the recursion.
    private Tried? _tried;

    private StrongBox<AdjustedEstimate?>? _adjusted;

    public TestHistory(SequentialTest test, AdjustedEstimate? adjusted = null)
    {
        _testOrStep = test;
        _adjusted = adjusted is null ? null : new(adjusted);
    }

    private TestHistory(Step step) => _testOrStep = step;

    /// <summary>The totals at the look that ended the test. Null if none has, or if that was before a checkpoint.</summary>
    internal Counts? EndedWith { get; private set; }

    /// <summary>Null until the test has ended, and where it is withheld.</summary>
    internal AdjustedEstimate? Adjusted
    {
        get
        {
            if (EndedWith is { } total)
            {
                _adjusted ??= new(Resolve().Adjust(total.Observed));
            }

            return _adjusted?.Value;
        }
    }

    /// <inheritdoc cref="SequentialTest.Look"/>
    internal SequentialTest Look(Counts total, Sample sample)
    {
        if (_tried is { } tried && tried.Total == total)
        {
            return tried.Test;
        }

        var test = Resolve().Look(sample);
        _tried = new(total, test);
        return test;
    }

    /// <inheritdoc cref="SequentialTest.FinalLook"/>
    internal SequentialTest FinalLook(Sample sample) => Resolve().FinalLook(sample);

    internal TestHistory After(Counts total, Model model, Look look)
    {
        var thresholds = (look.EventsToSignal, look.LowerEventsToSignal);
        TestHistory next =
            _tried is var (tried, test) && tried == total && (test.EventsToSignal, test.LowerEventsToSignal) == thresholds
                ? new(test)
                : new(new Step(this, total, model, thresholds));
        next.EndedWith = look.Decision is Decision.Signal or Decision.LimitReached ? total : null;
        return next;
    }

    internal SequentialTest Resolve()
    {
        var steps = new Stack<Step>();
        var known = _testOrStep;
        for (; known is Step step; known = step.Previous._testOrStep)
        {
            steps.Push(step);
        }

        var test = steps.Aggregate((SequentialTest)known, (before, step) =>
            before.Replay(step.Total.ToSample(step.Model), step.Thresholds.Upper, step.Thresholds.Lower));
        _testOrStep = test;
        return test;
    }

    private sealed record Step(TestHistory Previous, Counts Total, Model Model, (long? Upper, long? Lower) Thresholds);

    private sealed record Tried(Counts Total, SequentialTest Test);
}
