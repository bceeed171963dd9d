namespace Sequential.Surveillance.Tests;

public sealed class FamilyTests
{
    private static readonly StudyDesign Twenty = StudyDesign.From(new(20));

    [Fact]
    public void Evidence_goes_on_after_a_signal_and_follows_revisions_and_late_reports()
    {
        var study = new Scenario(new Design(20));
        study.Submit(Of(1, 3, 1), Of(2, 4, 1));
        Assert.Equal(0.02968442518, PValue(), 1e-10);

        study.Submit(Of(4, 15, 4));
        study.Submit(Of(3, 2, 4));
        Assert.Equal(0.001564576888, PValue(), 1e-10);

        study.Submit(Of(2, 0, 1), Of(4, 4, 4));
        Assert.Equal((1, StudyStatus.Signal), (PValue(), study.Study.Status));

        double PValue() => Readings.Fill(study.Study, new()).PValue!.Value;
    }

    [Fact]
    public void A_running_total_that_a_later_one_takes_back_is_no_evidence_and_flags_no_site()
    {
        var study = new Scenario(new Design(20));
        study.SubmitTotals(Of(1, 40, 2, "A"), Of(1, 2, 2, "B"));
        Assert.Equal(["A"], SiteChecks.Flagged(SiteChecks.Of(study.State)));

        study.SubmitTotals(Of(2, 4, 4, "A"), Of(2, 4, 4, "B"));

        Assert.Equal(0, study.Study.Evidence);
        Assert.Empty(SiteChecks.Flagged(SiteChecks.Of(study.State)));
    }

    [Fact]
    public async Task A_label_can_come_later_and_is_marked_for_good_if_data_came_first()
    {
        var study = new Scenario(new Registration { Design = Twenty, Family = "a" });
        study.Keep(Scenario.Register(study.State, new() { Design = Twenty, Family = "B" }));
        study.Submit(Of(1, 1, 1));
        study.Keep(Scenario.Register(study.State, new() { Design = Twenty, Title = "Only a title", Family = "b" }));
        Assert.Equal(("B", false), (study.Study.Family, study.Study.LabelledAfterData));

        study.Withdraw(new() { Period = "1" });
        study.Keep(Scenario.Register(study.State, new() { Design = Twenty, NegativeControl = true }));

        Assert.Equal(("B", true, true), (study.Study.Family, study.Study.NegativeControl, study.Study.LabelledAfterData));
        Assert.Empty((await Exported.VerifyAsync(Exported.Of(Exported.LogOf(study)))).Problems);
    }

    [Fact]
    public void A_dispersion_is_fixed_at_registration_and_a_bias_is_refused()
    {
        var study = new Scenario(new Design(20));

        Assert.Contains(
            "no dispersion", $"{Scenario.Register(study.State, new() { Design = Twenty with { Dispersion = 2 } }).Refusal}");
        Assert.Empty(Scenario.Register(study.State, new() { Design = Twenty with { Dispersion = 1 } }).Value!.Events);
        Assert.Contains(
            "calculators", $"{RegistrationRules.Check("s", new() { Design = Twenty with { BiasSd = 0.1 } }).Refusal}");
    }

    [Theory]
    [InlineData(19, 2, 2, "and has 19")]
    [InlineData(30, 2, 0.9, "and has 0")]
    [InlineData(30, 0, 2, "20 events in all, and have 0")]
    public void A_family_with_too_few_controls_says_what_it_lacks(int controls, int observed, decimal expected, string lack)
    {
        var family = Assess([.. Enumerable.Range(0, controls).Select(_ => (observed, expected))]).Families.Single();

        Assert.Equal((false, null), (family.Calibration.Calibrated, family.Studies[0].CalibratedPValue));
        Assert.Contains(lack, family.Calibration.Summary);
        Assert.Equal(family.Studies[0].PValue, family.Studies[0].QValue);
    }

    [Theory]
    [InlineData(20, false)]
    [InlineData(400, true)]
    public void Controls_calibrate_their_family_take_no_place_and_are_each_checked_by_the_others(int last, bool warning)
    {
        var assessed = Assess([.. Enumerable.Range(0, 24).Select(index => (15 + (index % 11), 10m)), (last, 10m)]);
        var family = assessed.Families.Single();

        Assert.Equal((true, warning, 1), (family.Calibration.Calibrated, family.Calibration.Warning, family.Places));
        Assert.True(family.Studies is [{ PValue: < 0.01, QValue: > 0.2, Discovery: false }]);
        Assert.All(family.Controls, control => Assert.Null(control.QValue));
        Assert.Equal("study", assessed.Signals[0]);
        Assert.Equal("places", assessed.Read(new(Places: 0)).Refusal?.Problems[0].Field);
        Assert.Equal(RefusalKind.NotFound, assessed.Read(new("another")).Refusal?.Kind);
    }

    [Fact]
    public void A_control_with_all_the_events_cannot_be_checked_and_its_family_warns()
    {
        var family = Assess([.. Enumerable.Repeat((0, 1m), 19), (20, 1m)]).Families.Single();

        Assert.Equal((true, true), (family.Calibration.Calibrated, family.Calibration.Warning));
        Assert.Equal(20, Assert.Single(family.Controls, control => control.CalibratedPValue is null).Observed);
    }

    [Fact]
    public void A_study_past_its_budget_is_ranked_by_its_plain_p_value_and_says_why()
    {
        var large = One(22, 10) with
        {
            Name = "large",
            Design = Twenty with { Limit = 3_000, Dispersion = 30 },
            Evidence = 400,
        };
        var controls = Enumerable.Range(0, 20).Select(at => One(8 + at, 10) with { Name = $"{at}", NegativeControl = true });

        var assessed = new Assessment([large, One(22, 10), .. controls], new());

        var shown = Readings.Fill(large, new() { Assessment = assessed });
        Assert.Null(shown.CalibratedPValue);
        Assert.InRange(shown.PValue!.Value, 1e-9, 1e-2);
        Assert.Contains("more work than one study is allowed", shown.NotCalibrated);
        Assert.EndsWith("1 study is ranked without calibration.", assessed.Families.Single().Calibration.Summary);
        Assert.Single(assessed.Families.Single().Studies, study => study.CalibratedPValue is not null);
    }

    private static Assessment Assess(List<(int Observed, decimal Expected)> controls) => new(
        [
            One(22, 10) with { Name = "study" },
            .. controls.Select((one, at) => One(one.Observed, one.Expected) with { Name = $"{at}", NegativeControl = true }),
        ],
        new());

    private static Study One(int observed, decimal expected)
    {
        var study = new Scenario(new Design(20));
        study.Submit(Of(1, observed, expected));
        return study.Study;
    }
}
