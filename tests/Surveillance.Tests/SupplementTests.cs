namespace Sequential.Surveillance.Tests;

public sealed class SupplementTests
{
    private static readonly StratumParts AgeAndSex = new(["age", "sex"]);

    [Theory]
    [InlineData(null, 1.8, 2.325, 2.5)]
    [InlineData(0.5, 3.6, 4.65, 5)]
    public void Chart_review_gives_three_relative_risks(double? ppv, double rejected, double atShare, double confirmed)
    {
        var study = new Scenario(new Registration { Design = StudyDesign.From(new(50)), BaselinePpv = ppv });
        study.Submit(Of(1, 31, 10));
        var looks = study.Looks;

        Review(study, 18, 6);

        var review = Shown(study).ChartReview!;
        Assert.Equal(new(18, 6, 7), review.Events);
        Assert.Equal(rejected, review.RrIfRejected!.Value, 1e-12);
        Assert.Equal(atShare, review.RrAtShareFound!.Value, 1e-12);
        Assert.Equal(confirmed, review.RrIfConfirmed!.Value, 1e-12);
        Assert.Equal(ppv is null, Shown(study).ChartReviewInWords()!.Contains("understates", StringComparison.Ordinal));
        Assert.Equal(looks, study.Looks);
    }

    [Fact]
    public void Each_arm_has_its_own_share()
    {
        var study = new Scenario(new Design(200, model: Model.Binomial, ratio: 2));
        study.Submit(Cases(1, 30, 20));
        Review(study, 18, 2, arm: Arm.Cases);
        Assert.Null(Shown(study).ChartReview!.RrAtShareFound);

        Review(study, 5, 5, arm: Arm.Controls);

        var review = Shown(study).ChartReview!;
        Assert.Equal(2 * 18 / 5.0, review.RrIfRejected!.Value, 1e-9);
        Assert.Equal(2 * 27 / 10.0, review.RrAtShareFound!.Value, 1e-9);
        Assert.Equal(2 * 28 / 15.0, review.RrIfConfirmed!.Value, 1e-9);
    }

    [Fact]
    public void No_later_extraction_undoes_a_review_and_the_latest_of_each_site_stands()
    {
        var study = new Scenario(new Design(50));
        study.Submit(Of(1, 10, 4, "North"), Of(1, 10, 4, "South"));
        Review(study, 3, 1, "north");
        Review(study, 4, 1, "North");
        study.Submit(
            Extraction(9, Of(1, 12, 4, "South")) with { ReviewedCases = [Counts(6, 2, "South"), Counts(0, 0, "North")] });
        study.Submit(new Submission { ExtractedAt = Day(2), ReviewedCases = [Counts(1, 0, "South")] });
        study.Submit(Extraction(16, Of(1, 11, 4, "North")));
        Assert.Equal(new(10, 3, 10), Shown(study).ChartReview!.Events);

        Review(study, 15, 5);

        Assert.Equal(new(15, 5, 3), Shown(study).ChartReview!.Events);
    }

    [Theory]
    [InlineData(8, 3, null, null, "confirmed", "only 10 events")]
    [InlineData(1, -1, null, null, "rejected", "may be 0")]
    [InlineData(1, 1, "West", null, "site", "no site named")]
    [InlineData(1, 1, null, Arm.Cases, "arm", "Only a binomial")]
    public void A_review_that_cannot_be_is_refused(
        int confirmed, int rejected, string? site, Arm? arm, string field, string words)
    {
        var study = new Scenario(new Design(50));
        study.Submit(Of(1, 10, 4, "North"));

        var refusal = study.State.Decide(RecordSupplement.Of(Counts(confirmed, rejected, site) with { Arm = arm })).Refusal;

        var problem = Assert.Single(refusal!.Problems);
        Assert.Equal(field, problem.Field);
        Assert.Contains(words, problem.Message);
    }

    [Fact]
    public async Task Onsets_come_with_extractions_and_go_when_theirs_is_withdrawn()
    {
        var study = new Scenario(new Design(50));
        study.Submit(Extraction(2, Of(1, 14, 2, "North")) with { Onsets = [Days("North", 0, 6, 7, 0, 0, 1, 0, 0)] });
        study.Submit(Extraction(2, Of(1, 3, 2, "South")));
        Assert.Equal(["South"], Shown(study).Onsets!.MissingSites);

        study.Submit(new Submission { ExtractedAt = Day(2), Onsets = [Days("South", 1, 1, 1, 0, 0, 0, 0, 0, 9)] });
        var mistake =
            study.Submit(Extraction(9, Of(2, 1, 2, "North")) with { Onsets = [Days("North", 0, 0, 0, 0, 0, 0, 0, 99)] });
        Assert.Equal(8, Shown(study).Onsets!.Cluster!.First);

        study.Withdraw(new() { Version = mistake.Version });

        var onsets = Shown(study).Onsets!;
        Assert.Equal([1, 7, 8, 0, 0, 1, 0, 0], onsets.EventsByDay);
        Assert.Equal((2, 3, 15), (onsets.Cluster!.First, onsets.Cluster.Last, onsets.Cluster.Observed));
        var log = Exported.LogOf(study);
        Assert.Empty((await Exported.VerifyAsync(Exported.Of(log))).Problems);
        var loaded = StudyHistory.Of(log, default).Log;
        var resumed = Checkpoint.Read(Checkpoint.Write(loaded), loaded.Head)!;
        Assert.Equivalent(loaded.State.Supplement, resumed.State.Supplement, strict: true);
    }

    [Fact]
    public void Bad_onsets_refuse_the_reports_that_they_came_with_and_a_repeat_is_not_recorded()
    {
        var study = new Scenario(new Design(50), "North");
        var sent = new Submission { Onsets = [Days("North", 1, 2)], StratumParts = AgeAndSex };

        var refusal =
            study.Refused(Extraction(2, Of(1, 3, 2, "North")) with { Onsets = [Days("West", 1), Days("North", 1, -1)] });
        var first = study.Submit(sent);

        Assert.Equal(
            ["onsets[0].site", "onsets[0].eventsByDay", "onsets[1].eventsByDay"], refusal.Problems.Select(one => one.Field));
        Assert.Equal(first.Version, study.Submit(sent).Version);
        Assert.Equal(RefusalKind.Forbidden, new SiteLimit([Name.Parse("South")]).Check(sent)?.Kind);
    }

    [Fact]
    public void Subgroups_sum_over_the_other_parts()
    {
        var shown = Shown(Stratified());

        Assert.Equal(
            ["age 12-29 23 4", "age 65 and over 9 10", "sex F 7 7", "sex M 25 7"],
            shown.Subgroups!.SelectMany(part => part.Groups, (part, one) =>
                $"{part.By} {one.Name} {one.Observed} {one.Expected:0}"));
        Assert.StartsWith("The largest excess is in 12-29 M: 20 events against 2 expected, RR 10.00", shown.SubgroupsInWords());
        Assert.EndsWith("a lead, not a test.", shown.SubgroupsInWords());
    }

    [Theory]
    [InlineData("12-29 *", null, 23)]
    [InlineData("* m", "65*", 20)]
    [InlineData(null, "* M", 7)]
    [InlineData("12-29 ?", null, null)]
    public void What_if_takes_patterns_of_strata(string? only, string? without, int? observed)
    {
        var data = new Sensitivity { OnlyStrata = only is null ? [] : [only], WithoutStrata = without is null ? [] : [without] };

        var result = WhatIf.Replay(Exported.LogOf(Stratified()), Scenario.Solve(new(50)), default, data);

        Assert.Equal(observed, result.Value?.Study.Observed);
        Assert.Contains(observed is null ? "none named" : "a lead, not a test", result.Value?.Notice ?? $"{result.Refusal}");
    }

    [Fact]
    public void A_signal_says_where_its_data_are_missing_and_finds_its_protocols_other_studies()
    {
        var alone = Explanations.Of(StudyHistory.Of(Exported.LogOf(Stratified()), default), new()).Value!;
        var named = alone with { Study = alone.Study with { Name = "s/alpha/dose-2/heart/historical" } };
        string[] others =
        [
            "s/alpha/dose-1/heart/historical", "s/alpha/heart/historical", "s/alpha/dose-2/heart/self",
            "s/alpha/dose-2/shock/self",
        ];

        var beside = named.Beside(others.Select(name => alone.Study with { Name = name }), assessment: null);

        Assert.Equal(
            ["size", "explanations", "subgroups", "onsets", "comparators", "charts", "baseline"],
            alone.Questions.Select(question => question.Topic));
        Assert.Equal("No site has sent the days of onset.", alone.Questions[3].Answer);
        Assert.Equal("No chart review is on record.", alone.Questions[5].Answer);
        Assert.Equal(["any dose", "dose 1"], beside.OtherDoses!.Select(other => other.Label));
        Assert.StartsWith("1 of 1 signalled too: self has 32 events against 14 expected", beside.Questions[4].Answer);
    }

    [Theory]
    [InlineData("× 0.108587855676151364 of 1234.567891", "× 0.1086 of 1234.5679")]
    [InlineData("0.000012345678 at 2.5", "0.00001235 at 2.5")]
    public void A_working_is_rounded_for_people(string working, string shown) =>
        Assert.Equal(shown, FigureWording.Rounded(working));

    private static Scenario Stratified()
    {
        var study = new Scenario(new Design(50));
        study.Submit(new Submission
        {
            StratumParts = AgeAndSex,
            Reports =
            [
                Of(1, 20, 2, stratum: "12-29 M"), Of(1, 3, 2, stratum: "12-29 F"),
                Of(1, 5, 5, stratum: "65 and over M"), Of(1, 4, 5, stratum: "65 and over F"),
            ],
        });
        return study;
    }

    private static Study Shown(Scenario study) => Readings.Fill(study.Study, new() { State = study.State });

    private static Submission Extraction(int day, params Report[] reports) => new() { ExtractedAt = Day(day), Reports = reports };

    private static Onsets Days(string site, params long[] events) => new() { Site = site, EventsByDay = events };

    private static ReviewedCases Counts(long confirmed, long rejected, string? site = null) =>
        new() { Confirmed = confirmed, Rejected = rejected, Site = site };

    private static void Review(Scenario study, long confirmed, long rejected, string? site = null, Arm? arm = null) =>
        study.Execute(RecordSupplement.Of(Counts(confirmed, rejected, site) with { Arm = arm }));
}
