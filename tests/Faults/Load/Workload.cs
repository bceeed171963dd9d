using Sequential.Statistics;

namespace Sequential.Faults;

/// <summary>Simulates a network's studies and what its sites send, mistakes included. The seed decides all of it.</summary>
internal sealed class Workload(int seed, Journal journal)
{
    /// <summary>The share of the run for which a study is in use, so that every fault meets new, busy and idle ones.</summary>
    private const double Lifetime = 0.35;

    private static readonly string[] Sites = ["north", "south", "east", "west"];

    private static readonly StudyDesign[] Designs =
    [
        new() { Limit = 200 },
        new() { Limit = 300, Model = Model.Binomial, Ratio = 2 },
        new() { Limit = 50, Model = Model.Conditional, HistoricalEvents = 100 },
        new() { Limit = 30, MinEvents = 3, Delay = 2 },
        new() { Limit = 100, Boundary = Boundary.Spending },
    ];

    private readonly Random _random = new(seed);

    /// <summary>Enters studies and submissions in the journal until they hold that many valid reports.</summary>
    /// <returns>What to send, in order.</returns>
    public List<(Sent Sent, Route Route)> Generate(int reports)
    {
        List<(double Time, Sent Sent, Route Route)> all = [];
        for (var number = 0; reports > 0; number++)
        {
            // Five designs, three ways to send and two rules for sites have no common factor, so every combination occurs.
            var (study, design) = ($"study-{number}", Designs[number % Designs.Length]);
            journal.Studies[study] = new() { Design = design, Sites = number % 2 == 0 ? Sites : null };
            Route[] routes = (number % 3) switch { 0 => [Route.Queue], 1 => [Route.Http], _ => [Route.Http, Route.Queue] };
            if (routes is [Route.Queue])
            {
                journal.QueueOnly.Add(study);
            }

            var start = _random.NextDouble() * (1 - Lifetime);
            var periods = _random.Next(8, 61);
            var risk = number % 7 < 3 ? 3 : 1;
            foreach (var (time, reportsOfSites) in Batches(design, periods, risk))
            {
                var submission = new Submission { Study = study, Id = $"{all.Count}", Reports = reportsOfSites };
                foreach (var (when, sent) in WithMistakes(submission, time))
                {
                    all.Add((start + (Lifetime * when / periods), journal.Add(sent), routes[_random.Next(routes.Length)]));
                }

                reports -= reportsOfSites.Length;
            }

            // A typo that raises a false signal, and is withdrawn while other reports and their repeats go on arriving.
            for (var typos = routes is [Route.Queue] ? 0 : _random.Next(3); typos > 0; typos--)
            {
                var (period, id) = ($"{_random.Next(1, periods)}", $"typo-{all.Count}");
                Report[] wrong =
                    Array.ConvertAll(Sites, site => Plus(Counts(design, risk), 20) with { Period = period, Site = site });
                var typo = journal.Add(new(new() { Study = study, Id = id, Reports = wrong }));
                journal.Withdrawals[typo] = new(study, period, id);
                var when = start + (Lifetime * _random.NextDouble());
                all.AddRange((when, typo, Route.Http), (when + (Lifetime / 4), typo, Route.Queue));
            }
        }

        return [.. all.OrderBy(next => next.Time).Select(next => (next.Sent, next.Route))];
    }

    private static Report Plus(Report report, int events) =>
        report with { Observed = report.Observed + events, Cases = report.Cases + events };

    /// <summary>Times are in periods.</summary>
    private IEnumerable<(double Time, Report[] Reports)> Batches(StudyDesign design, int periods, double risk)
    {
        for (var period = 1; period <= periods; period++)
        {
            foreach (var sites in Sites.Chunk(_random.Next(2, 5)))
            {
                var late = Chance(0.08) ? _random.Next(2, 8) : 0;
                yield return (period + late, Draw(sites));
                if (Chance(0.08))
                {
                    // Some revisions reach back into the periods that a study has summed up.
                    yield return (period + late + _random.Next(1, Chance(0.25) ? 24 : 8), Draw(sites));
                }
            }

            Report[] Draw(string[] sites) =>
                Array.ConvertAll(sites, site => Counts(design, risk) with { Period = $"{period}", Site = site });
        }
    }

    private IEnumerable<(double Time, Sent Sent)> WithMistakes(Submission submission, double time)
    {
        var sent = new Sent(submission, insists: Chance(0.75));
        var reports = sent.Reports.ToArray();
        yield return (time, sent);

        // Half of the repeats race their original, and the rest may come after its revision.
        if (Chance(0.1))
        {
            yield return (time + (Chance(0.5) ? 0 : _random.Next(1, 12)), sent);
        }

        if (Chance(0.02))
        {
            yield return (time + _random.Next(3), new(submission with { Reports = [Plus(reports[0], 1), .. reports[1..]] }));
        }

        if (Chance(0.02))
        {
            // The good reports beside the bad one would be revisions, so any part of it that was applied would show.
            var revised = Array.ConvertAll(reports, report => Plus(report, 2));
            var invalid = _random.Next(4) switch
            {
                0 => submission with { Reports = [.. revised, Plus(reports[0], -100) with { Period = "99" }] },
                1 => submission with { Reports = [.. revised, reports[0] with { Period = "soon" }] },
                2 => submission with { Reports = [.. revised, reports[0]] },
                _ => submission with { Study = "unregistered" },
            };
            yield return (time, new(invalid with { Id = $"bad-{submission.Id}" }, isValid: false));
        }
    }

    private Report Counts(StudyDesign design, double risk)
    {
        var expected = _random.Next(20, 61) / 100m;
        var events = Events((double)expected * risk);
        return design.Ratio is { } ratio
            ? new() { Cases = events, Controls = Events((double)expected * ratio) }
            : new() { Observed = events, Expected = expected };
    }

    /// <summary>Near enough to Poisson for a load.</summary>
    private int Events(double mean) => Enumerable.Range(0, 20).Count(_ => Chance(mean / 20));

    private bool Chance(double probability) => _random.NextDouble() < probability;
}
