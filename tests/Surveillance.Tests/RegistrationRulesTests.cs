namespace Sequential.Surveillance.Tests;

public sealed class RegistrationRulesTests
{
    private static readonly Registration Fever =
        new() { Title = "Fever", Sites = ["North", "South"], Design = new() { Limit = 20 } };

    [Fact]
    public void Registration_records_the_critical_value_and_the_design_with_its_defaults()
    {
        var registered = Assert.IsType<StudyRegistered>(Assert.Single(new Scenario(Fever).Events));

        Assert.Equal(3.176370, registered.CriticalValue!.Value, 2e-6);
        Assert.Equal(
            (4, 0.05, MaxSprt.SolverVersion), (registered.Design.MinEvents, registered.Design.Alpha, registered.SolverVersion));
    }

    [Fact]
    public void The_same_design_spelled_otherwise_changes_nothing()
    {
        var again = new Registration { Sites = ["south", " NORTH"], Design = new() { Limit = 20, MinEvents = 4, Delay = -0.0 } };

        Assert.Empty(Scenario.Register(new Scenario(Fever).State, again).Value!.Events);
    }

    [Fact]
    public void Another_design_or_list_of_sites_is_a_conflict_that_names_the_field()
    {
        var other = Fever with { Sites = ["North"], Design = new() { Limit = 20, MinEvents = 1 } };

        var refusal = Scenario.Register(new Scenario(Fever).State, other).Refusal!;

        Assert.Equal(RefusalKind.Conflict, refusal.Kind);
        Assert.Equal(["design.minEvents", "sites"], refusal.Problems.Select(problem => problem.Field));
        Assert.Contains("minEvents 4", refusal.Problems[0].Message);
    }

    [Fact]
    public void A_description_is_edited_by_an_event_where_absent_keeps_and_empty_clears()
    {
        var study = new Scenario(Fever with { Outcome = "fever" });

        study.Keep(Scenario.Register(study.State, new() { Product = "MMR", Outcome = "", Design = Fever.Design }));

        Assert.Equal(new StudyDescribed("Fever", "MMR", null), study.Events[^1]);
        Assert.Equal(2, study.Study.Version);
    }

    [Fact]
    public void Every_fault_of_a_registration_is_named_at_once()
    {
        var registration = new Registration
        {
            Title = "two\nlines",
            Sites = ["A", "a", ""],
            BaselineRates = [new() { Rate = 0 }, new() { Rate = 1 }],
            Design = new() { Limit = 20, Rho = 1 },
        };

        Assert.Equal(
            ["study", "design.rho", "title", "sites[1]", "sites[2]", "baselineRates[0].rate", "baselineRates[1].stratum"],
            RegistrationRules.Check("..", registration).Refusal!.Problems.Select(problem => problem.Field));
    }

    [Fact]
    public void A_closed_study_refuses_news_but_still_recognises_what_it_has()
    {
        var study = new Scenario(new Design(20));
        var first = new Submission { Id = "a", Reports = [Of(1, 12, 1)] };
        study.Submit(first);
        Assert.Equal("reason", AnalystRules.Close(study.State, " ").Refusal!.Problems[0].Field);

        study.Keep(AnalystRules.Close(study.State, "Withdrawn"));

        Assert.Equal((StudyStatus.Closed, new SignalLook(1, "1")), (study.Study.Status, study.Study.Signal));
        Assert.Equal(RefusalKind.Conflict, study.Refused(Of(2, 1, 1)).Kind);
        Assert.True(study.Submit(first).Duplicate);
        Assert.Equal(1, study.Submit(Of(1, 12, 1)).Unchanged);
        Assert.Empty(AnalystRules.Close(study.State, "Withdrawn").Value!.Events);
    }

    [Fact]
    public void Only_a_signal_can_be_reviewed_and_the_review_leaves_it_standing()
    {
        var study = new Scenario(new Design(20));
        var review = new Review { Status = ReviewStatus.Refuted, Note = "A coding change.\nSee the memo." };
        Assert.Equal(RefusalKind.Conflict, AnalystRules.Review(study.State, review).Refusal!.Kind);
        study.Submit(Of(1, 12, 1));

        study.Keep(AnalystRules.Review(study.State, review));

        Assert.Equal((StudyStatus.Signal, review), (study.Study.Status, study.Study.Review));
        Assert.Empty(AnalystRules.Review(study.State, review).Value!.Events);
    }
}
