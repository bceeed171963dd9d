using System.Text.Json;
using static Sequential.Surveillance.Tests.Exported;

namespace Sequential.Surveillance.Tests;

/// <summary>
/// Each seed is a random history with corrections. Its twin is a new study that is sent only what is left of it.
/// </summary>
public sealed class TwinTests
{
    private static readonly string[] Sites = ["A", "B", "C"];

    private static readonly Design[] Designs =
    [
        new(25),
        new(40, minEvents: 3, delay: 4),
        new(30, boundary: Boundary.Spending),
        new(30, model: Model.Conditional, historicalEvents: 50),
        new(90, model: Model.Binomial, ratio: 2),
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_corrected_study_stands_as_a_twin_that_never_saw_the_mistakes(int seed)
    {
        var history = new History(seed);
        var study = history.Study;
        for (var step = 0; step < 40; step++)
        {
            history.Step(period: 1 + (step / 3));
            var twin = Assert.IsType<Scenario>(history.Twin());
            Assert.Equal(twin.Looks, study.Looks);
            Assert.Equal(Standing(twin.Study), Standing(study.Study));
        }

        var log = LogOf(study);
        var loaded = (await StudyLog.ReadAsync(log.ToAsyncEnumerable(), default))!;
        Assert.Equal(log.Aggregate((StudyLog?)null, StudyLog.Read)!.Signals, loaded.Signals);
        var resumed = Checkpoint.Read(Checkpoint.Write(loaded), loaded.Head)!;
        Assert.NotEmpty(study.Study.Corrections);
        Assert.Equal(Standing(study.Study), Standing(loaded.State.ToStudy()));
        Assert.Equal(JsonSerializer.Serialize(loaded.State.ToStudy()), JsonSerializer.Serialize(resumed.State.ToStudy()));
        Assert.Equal(study.State.Signal is null ? 0 : 1, loaded.Signals.Count(signal => signal.Retracted is null));
        Assert.Empty((await VerifyAsync(Exported.Of(log))).Problems);
        Assert.Equal(study.Looks, WhatIf.Replay(log, Scenario.Solve(study.State.Design), default).Value!.Study.Looks);
        Assert.Equal(study.State.Signal, Explanations.Of(StudyHistory.Of(log, default), new()).Value?.Look);
    }

    private static string Standing(Study study) => JsonSerializer.Serialize(study with { Version = 0, Corrections = [] });

    private sealed class History
    {
        private readonly Random _random;
        private readonly Design _design;
        private readonly (bool Cumulative, bool Listed, bool Exposed, bool Dated) _habits;
        private readonly List<(long Version, object Input)> _inputs = [];
        private decimal _rate = 0.001m;

        public History(int seed)
        {
            (_random, _design) = (new(seed), Designs[seed % Designs.Length]);
            _habits = (seed % 3 == 0, seed % 2 == 0, seed % 4 == 1 && _design.Model != Model.Binomial, seed % 7 < 2);
            Study = Fresh(_rate);
        }

        public Scenario Study { get; }

        public void Step(int period)
        {
            switch (_random.Next(12))
            {
                case 0 when AnalystRules.ForceLook(Study.State, null) is { IsRefused: false } forced:
                    _inputs.Add((0, Study.Keep(forced).Events[0]));
                    break;
                case 1 when _habits.Exposed:
                    var rate = _random.Next(5, 20) / 10_000m;
                    Correct(
                        CorrectionRules.Amend(Study.State, new() { BaselineRates = [new() { Rate = rate }], Reason = "r" }),
                        () => _rate = rate);
                    break;
                case 2 when _habits.Listed:
                    var amendment = _random.Next(2) == 0
                        ? new Amendment { DropSites = [Pick(Sites)] }
                        : new() { AddSites = [Pick(Sites)] };
                    Correct(
                        CorrectionRules.Amend(Study.State, amendment with { From = $"{period}", Reason = "r" }),
                        () => _inputs.Add((0, amendment with { From = $"{period}", Reason = "r" })));
                    break;
                case 3 or 4 or 5 when _inputs.FindAll(one =>
                    one.Input is Submission { Reports.Count: > 0 }) is [_, ..] submissions:
                    Withdraw(Pick(submissions));
                    break;
                default:
                    Submit(period);
                    break;
            }
        }

        /// <returns>Null if it would refuse a submission.</returns>
        public Scenario? Twin(List<(long Version, object Input)>? inputs = null)
        {
            var twin = Fresh(_rate);
            foreach (var (_, input) in inputs ?? _inputs)
            {
                var outcome = input switch
                {
                    Submission { Reports.Count: > 0 } submission => twin.State.Decide(new SubmitReports(submission)),
                    LookForced forced => AnalystRules.ForceLook(twin.State, forced.Period),
                    CycleReleased released => twin.State.Decide(new RepeatAction(released)),
                    Amendment amendment => CorrectionRules.Amend(twin.State, amendment),
                    _ => null,
                };
                if (outcome is { IsRefused: false })
                {
                    twin.Keep(outcome);
                }
                else if (outcome is not null && input is Submission)
                {
                    return null;
                }
            }

            return twin;
        }

        private Scenario Fresh(decimal rate) => new(new Registration
        {
            Design = StudyDesign.From(_design),
            Sites = _habits.Listed ? Sites : [],
            BaselineRates = _habits.Exposed ? [new() { Rate = rate }] : [],
        });

        private void Correct(Outcome<Change> outcome, Action remember)
        {
            if (!outcome.IsRefused)
            {
                Study.Keep(outcome);
                remember();
            }
        }

        /// <summary>News, late reports and revisions, beside earlier reports that are only repeated.</summary>
        private void Submit(int period)
        {
            var earlier =
                _inputs.Select(one => one.Input).OfType<Submission>().SelectMany(sent => sent.Reports!).OfType<Report>();
            var fresh = Sites.Where(_ => _random.Next(4) > 0)
                .Select(site => Draw(Math.Max(1, period - (_random.Next(4) == 0 ? _random.Next(5) : 0)), site)).ToList();
            var share = _random.Next(3) / 2.0;
            var repeats = earlier.Reverse().Where(_ => _random.NextDouble() < share).ToList();
            var submission = new Submission
            {
                Id = $"{Study.State.Version}",
                Cumulative = _habits.Cumulative,
                Reports = [.. fresh.Concat(repeats).DistinctBy(report => (report.Period, report.Site))],
            };
            Correct(Study.State.Decide(new SubmitReports(submission)), () => _inputs.Add((Study.State.Version, submission)));
        }

        private Report Draw(int period, string site)
        {
            var (periods, typo) = (_habits.Cumulative ? period - 1 : 0, _random.Next(14));
            var (events, size) =
                (periods + _random.Next(2) + (typo == 0 ? 15 : 0), periods + (_random.Next(5, 11) / 10m) + (typo == 1 ? 90 : 0));
            var report = _design.Model == Model.Binomial
                ? Cases(period, events, (long)(2 * size), _random.Next(5) == 0 ? 3 : null)
                : _habits.Exposed ? new() { Period = $"{period}", Observed = events, Exposed = 1_000 * size }
                : Reports.Of(period, events, size);
            return report with { Site = site, ExtractedAt = _habits.Dated ? Day(_random.Next(1, 9)) : null };
        }

        private void Withdraw((long Version, object Input) target)
        {
            var (report, by) = (Pick(((Submission)target.Input).Reports!)!, Pick([1, 1, 1, 2, 3, 3, 4, 5, 6, 7]));
            var withdrawal = new Withdrawal
            {
                Version = (by & 1) > 0 ? target.Version : null,
                Period = (by & 2) > 0 ? report.Period : null,
                Site = (by & 4) > 0 ? report.Site : null,
                Reason = "r",
            };
            var left = _inputs.ConvertAll(
                one => one.Input is Submission sent && one.Version == (withdrawal.Version ?? one.Version)
                ? (one.Version, sent with { Reports = [.. sent.Reports!.Where(IsSpared)] })
                : one);

            var outcome = CorrectionRules.Withdraw(Study.State, withdrawal);
            Assert.Equal(Twin(left) is null, outcome.IsRefused);
            Correct(outcome, () =>
            {
                _inputs.Clear();
                _inputs.AddRange(left);
            });

            bool IsSpared(Report? one) =>
                one!.Period != (withdrawal.Period ?? one.Period) || one.Site != (withdrawal.Site ?? one.Site);
        }

        private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];
    }
}
