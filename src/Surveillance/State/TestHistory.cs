using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>The thresholds that a study has used, as the <see cref="SequentialTest"/> that they lead to.</summary>
/// <remarks>That test is worked out only when a new look needs it, so that loading a study does no statistics.</remarks>
public sealed class TestHistory
{
    // Either the test, or the step that leads to it. One field, so that a reader on another thread sees one or the other.
    private object _testOrStep;

    // An import tries each look, then takes it, then records it. All three are one step of the recursion.
    private Tried? _tried;

    public TestHistory(SequentialTest test) => _testOrStep = test;

    private TestHistory(Step step) => _testOrStep = step;

    /// <inheritdoc cref="SequentialTest.Look"/>
    internal SequentialTest Look(Counts total, Model model) =>
        (_tried = _tried is { } tried && tried.Total == total ? tried : new(total, Resolve().Look(total.ToSample(model)))).Test;

    internal TestHistory After(Counts total, Model model, long? eventsToSignal) =>
        _tried is { } tried && tried.Total == total && tried.Test.EventsToSignal == eventsToSignal
            ? new(tried.Test)
            : new(new Step(this, total.ToSample(model), eventsToSignal));

    internal SequentialTest Resolve()
    {
        var steps = new Stack<Step>();
        var known = _testOrStep;
        for (; known is Step step; known = step.Previous._testOrStep)
        {
            steps.Push(step);
        }

        var test = steps.Aggregate((SequentialTest)known, (before, step) => before.Replay(step.Sample, step.EventsToSignal));
        _testOrStep = test;
        return test;
    }

    private sealed record Step(TestHistory Previous, Sample Sample, long? EventsToSignal);

    private sealed record Tried(Counts Total, SequentialTest Test);
}
