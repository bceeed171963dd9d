using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Faults;

/// <summary>Simulated weekly extractions of three sites, each of which restates all earlier weeks.</summary>
/// <remarks>Records come late, denominators move and sites skip weeks. Six studies get it, each in another order.</remarks>
internal sealed class Season
{
    private const int Weeks = 8;
    private const int FirstWeek = 10;
    private const int Year = 2024;
    private const int Orders = 6;

    private static readonly string[] Sites = ["north", "south", "east"];

    private static readonly StudyDesign[] Designs =
    [
        new() { Limit = 100 },
        new() { Limit = 60, Boundary = Boundary.Spending },
        new() { Limit = 50, Model = Model.Conditional, HistoricalEvents = 100 },
    ];

    private readonly Random _random;

    /// <summary>For each site, its extractions in the order of their dates.</summary>
    private readonly List<List<Report[]>> _extractions;

    public Season(int seed)
    {
        _random = new(seed);
        Registration = new() { Design = Designs[_random.Next(Designs.Length)], Sites = Sites };
        var risk = _random.Next(1, 3);
        _extractions = [.. Sites.Select((site, index) => Extract(site, daysLate: index, risk).ToList())];
    }

    public Registration Registration { get; }

    /// <summary>What one file with all the sites' extractions would hold.</summary>
    public IReadOnlyList<Report> Pooled => [.. _extractions.SelectMany(site => site).SelectMany(reports => reports)];

    /// <summary>The events in the sites' last extractions.</summary>
    public long Observed => _extractions.Sum(site => site[^1].Sum(report => report.Observed ?? 0));

    /// <summary>One for each week, since the first site skips none.</summary>
    public static int Looks => Weeks;

    /// <summary>Enters a study for each order in the journal.</summary>
    /// <returns>Their messages, in the order in which to publish them.</returns>
    public List<Sent> Enter(string name, Journal journal)
    {
        List<IEnumerable<Sent>> ofEachStudy = [];
        for (var order = 0; order < Orders; order++)
        {
            var study = $"{name}-{order}";
            journal.Studies[study] = Registration;
            journal.Seasons[study] = this;

            // In half of the studies one site's whole season comes before the next one's. In the rest they mingle.
            var extractions = order < Sites.Length
                ? _extractions.Skip(order).Concat(_extractions.Take(order)).SelectMany(site => site)
                : Interleave(_extractions, _random);
            ofEachStudy.Add(extractions.SelectMany((reports, id) =>
            {
                var sent = journal.Add(new(new() { Study = study, Id = $"{id}", Reports = reports }));
                return Enumerable.Repeat(sent, _random.Next(10) == 0 ? 2 : 1);
            }));
        }

        return Interleave(ofEachStudy, _random);
    }

    /// <summary>Mixes sequences at random, keeping the order within each.</summary>
    public static List<T> Interleave<T>(IEnumerable<IEnumerable<T>> sequences, Random random)
    {
        var queues = sequences.Select(sequence => new Queue<T>(sequence)).ToList();
        var turns = queues.SelectMany(queue => Enumerable.Repeat(queue, queue.Count)).ToArray();
        random.Shuffle(turns);
        return [.. turns.Select(queue => queue.Dequeue())];
    }

    private IEnumerable<Report[]> Extract(string site, int daysLate, int risk)
    {
        // For each week, how many weeks each of its events takes to come on record.
        var delays = Enumerable.Range(0, Weeks)
            .Select(_ => Enumerable.Range(0, _random.Next((3 * risk) + 1)).Select(_ => _random.Next(3)).ToList()).ToList();
        for (var now = 0; now < Weeks; now++)
        {
            var skips = site != Sites[0] && now < Weeks - 1 && _random.Next(6) == 0;
            if (skips)
            {
                continue;
            }

            var date = ISOWeek.ToDateTime(Year, FirstWeek + now, DayOfWeek.Sunday).AddDays(daysLate);
            yield return
            [
                .. Enumerable.Range(0, now + 1).Select(week => new Report
                {
                    Period = $"{Year}-W{FirstWeek + week}",
                    Site = site,
                    Observed = delays[week].Count(delay => week + delay <= now),
                    Expected = week == now ? 1.2m : 1.5m,
                    ExtractedAt = new(date, TimeSpan.Zero),
                }),
            ];
        }
    }
}
