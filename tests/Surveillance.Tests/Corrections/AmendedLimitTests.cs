namespace Sequential.Surveillance.Tests;

public sealed class AmendedLimitTests
{
    private static readonly Registration Linear = new() { Design = new() { Limit = 10, Boundary = Boundary.Spending, Rho = 1 } };

    [Fact]
    public void An_amended_limit_keeps_what_was_spent_and_spreads_the_rest()
    {
        var study = Amended();

        study.Submit(Of(3, 8, 8));
        study.Submit(Of(4, 8, 8));

        // Spending is linear: 0.02 was due by 4 of 10, and half of the rest is due by 12 of 20.
        var spent = study.Looks.ConvertAll(look => look.AlphaSpent);
        Assert.InRange(spent[2], spent[1], spent[1] + ((0.05 - spent[1]) / 2));
        Assert.InRange(spent[3], 0.035, 0.05);
        Assert.Equal([Decision.Continue, Decision.LimitReached], study.Looks[2..].Select(look => look.Decision));
        Assert.Equal(20, study.Study.Design.Limit);
    }

    [Fact]
    public void A_signal_past_the_first_limit_holds_through_a_checkpoint_a_revision_and_a_withdrawal()
    {
        var study = Amended();
        study.Submit(Of(3, 8, 8));
        var head = new Head(study.State.Version, Day(1), "hash");
        var loaded = Checkpoint.Read(Checkpoint.Write(new(study.State, head)), head)!.State;

        var fromCheckpoint = loaded.Decide(new SubmitReports(new() { Reports = [Of(4, 20, 4)] })).Value!.Looks;
        study.Submit(Of(4, 20, 4));
        var signal = study.State.Signal;
        study.Submit(Of(4, 19, 4));
        var holds = study.State.SignalHolds;
        study.Withdraw(new() { Version = study.State.Version });

        Assert.Equal(signal, Assert.Single(fromCheckpoint));
        Assert.True(holds);
        Assert.Equal((signal, 20), (study.State.Signal, study.Study.Design.Limit));
    }

    [Fact]
    public async Task A_stored_limit_that_was_amended_and_then_rescaled_loads_and_verifies()
    {
        var export = Exported.Stored("export-limits.jsonl");

        var study = Exported.Events(export: export).Aggregate((StudyLog?)null, StudyLog.Read)!.State;

        // It began with 10 and was amended to 20, before its rate was doubled.
        Assert.Equal((20, 40, 24), (study.Registration.Design.Limit, study.Design.Limit, study.Counted.Total.Expected));
        Assert.Empty((await Exported.VerifyAsync(export)).Problems);
    }

    [Theory]
    [InlineData(Boundary.Flat, 20, "Only a spending")]
    [InlineData(Boundary.Spending, 4, "above the size")]
    [InlineData(Boundary.Spending, 10, "already")]
    public void A_limit_that_cannot_be_had_is_refused(Boundary boundary, double limit, string cause)
    {
        var study = new Scenario(new Registration { Design = new() { Limit = 10, Boundary = boundary } });
        study.Submit(Of(1, 4, 4));

        Assert.Contains(cause, $"{study.State.Decide(new AmendStudy(new() { Limit = limit, Reason = "Uptake" })).Refusal}");
    }

    [Fact]
    public void With_no_effect_a_study_whose_limit_is_amended_signals_as_often_as_it_spends()
    {
        const int Runs = 4_000;
        var random = new Random(1);
        var signals = 0;
        var spent = 0.0;
        for (var run = 0; run < Runs; run++)
        {
            var study = new Scenario(Linear);
            for (var period = 1; study.State.IsTesting; period++)
            {
                study.Submit(Of(period, Poisson(random, 4), 4));
                if (period == 2 && study.State.IsTesting)
                {
                    study.Amend(new() { Limit = 20 });
                }
            }

            signals += study.State.Signal is null ? 0 : 1;
            spent = Math.Max(spent, study.Looks[^1].AlphaSpent);
        }

        var standardError = Math.Sqrt(spent * (1 - spent) / Runs);
        Assert.InRange(spent, 0.035, 0.05);
        Assert.InRange((double)signals / Runs, spent - (3 * standardError), spent + (3 * standardError));
    }

    private static Scenario Amended()
    {
        var study = new Scenario(Linear);
        study.Submit(Of(1, 2, 2));
        study.Submit(Of(2, 2, 2));
        study.Amend(new() { Limit = 20 });
        return study;
    }

    private static int Poisson(Random random, double mean)
    {
        var count = 0;
        for (var time = -Math.Log(random.NextDouble()); time < mean; time -= Math.Log(random.NextDouble()))
        {
            count++;
        }

        return count;
    }
}
