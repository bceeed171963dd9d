using static Sequential.Surveillance.Tests.Exported;

namespace Sequential.Surveillance.Tests;

public sealed class ReplayTests
{
    [Fact]
    public void An_explanation_shows_what_counted_then_and_what_changed_since()
    {
        var explained = Explain(Events(Mmr)).Value!;

        Assert.Equal((11, 6, true, "key:analyst"),
            (explained.Signal.Version, explained.Signal.EventsToSignal, explained.Forced, explained.Cause.By));
        Assert.Equal(["North 2024-W01 2 n2", "North 2024-W02 5 n2", "South 2024-W01 0 s1"], explained.Reports.Select(Show));
        Assert.Equal(["North 2024-W03 1 n2"], explained.Held.Select(Show));
        Assert.Equal(["North 2024-W01 9 n0"], explained.Stale.Select(Show));
        Assert.Equal([("key:north", 7L, 1m), ("key:south", 0, 0.5m)],
            explained.Sites.Select(site => (site.By[0], site.Observed, site.Expected)));
        Assert.Equal([("s2", null), ("n3", 5)],
            explained.Since.Select(later => (later.Received.Submission, later.Replaced?.Report.Observed)));
        Assert.Equal(["key:analyst", "key:reviewer"], explained.Reviews.Select(review => review.Recorded.By));
        Assert.Equal((true, false, "2024-W03"), (explained.Today.Signals, explained.Today.Holds, explained.Today.Period));

        Assert.True(Explain(Events(Mmr)[..14]).Value!.Today is { Holds: true, Period: "2024-W02" });
        Assert.False(Explain(Events(Mmr)[..17]).Value!.Today.Signals);
        Assert.Equal(RefusalKind.Conflict, Explain(Events(Mmr)[..9]).Refusal?.Kind);
    }

    [Fact]
    public void Running_totals_are_not_added_up_and_periods_after_the_signal_do_not_count()
    {
        var study = new Scenario(new Design(20));
        study.SubmitTotals(Reports.Of(1, 3, 1, "a"), Reports.Of(2, 12, 2, "a"), Reports.Of(3, 20, 3, "a"));

        var explained = Explain(LogOf(study)).Value!;
        Assert.Equal((2, 12, 2m), (explained.Sites[0].Reports, explained.Sites[0].Observed, explained.Sites[0].Expected));
        Assert.Empty(explained.Held);
    }

    [Fact]
    public void A_what_if_takes_the_same_looks_and_decides_them_anew()
    {
        var result = Replay(Events(Mmr), new() { MinEvents = 8 }).Value!;

        Assert.Equal([1, 2, 7, 7, 3, 13], result.Study.Looks!.Select(look => look.Observed));
        Assert.Equal((new SignalLook(6, "2024-W03"), new SignalLook(3, "2024-W02")), (result.Study.Signal, result.Actual.Signal));
        Assert.Equal((13, 9), (result.SignalAt?.Day, result.ActualSignalAt?.Day));
        Assert.Equal((20, null), (result.Study.Design.Limit, result.Study.Review));
    }

    [Fact]
    public void A_new_ratio_replaces_the_old_designs_but_not_a_reports_own()
    {
        var log = Events("Guillain-Barré");

        Assert.Equal(5 / 4.0 + (15 / 3.5), (double)Replay(log, new() { Ratio = 3 }).Value!.Study.Expected, 12);
        Assert.Contains("event 5", Replay(log, new() { Boundary = Boundary.Flat }).Refusal?.ToString());
        Assert.Equal("model", Replay(log, new() { Model = Model.Poisson }).Refusal?.Problems[0].Field);
    }

    [Fact]
    public void Options_are_inherited_where_they_still_apply()
    {
        var actual = StudyDesign.From(new(
            10, 2, 1, 0.01, 1.5, Model.Conditional, Boundary.Spending, rho: 2, groupSizes: [4, 6], historicalEvents: 30));

        Assert.Equal(actual.ToDesign(), WhatIf.Design(actual, new()).Value);
        Assert.Equal(
            new Design(12, 2, 1, 0.01, 1.5),
            WhatIf.Design(actual, new() { Limit = 12, Model = Model.Poisson, Boundary = Boundary.Flat }).Value);
        Assert.Null(WhatIf.Design(actual, new() { GroupSizes = [0] }).Value!.GroupSizes);
        Assert.Equal("ratio", WhatIf.Design(actual, new() { Ratio = 2 }).Refusal?.Problems[0].Field);
    }

    private static string Show(SentReport sent) =>
        $"{sent.Report.Site} {sent.Report.Period} {sent.Report.Observed} {sent.Received.Submission}";

    private static Outcome<WhatIfResult> Replay(List<RecordedEvent> log, StudyDesign changes)
    {
        var design = WhatIf.Design(((StudyRegistered)log[0].Read()).Design, changes);
        return design.IsRefused ? design.Refusal : WhatIf.Replay(log, Scenario.Solve(design.Value), default);
    }

    private static Outcome<Explanation> Explain(IReadOnlyList<RecordedEvent> events) =>
        Explanations.Of(StudyHistory.Of(events, default), new());
}
