namespace Sequential.Surveillance;

/// <summary>Says that a submission repeated all that the study had of one source, from one period through another.</summary>
/// <remarks>
/// A run names reports without their values, so that a site which sends its whole history every week does not fill the log.
/// From the third release's rules on, its date may be later than the study had, and an expected count then grows with it.
/// Under the earlier rules a repeat changes nothing, until the report that it repeats is withdrawn.
/// </remarks>
public sealed record RepeatedRun(string From, string Through, string? Site = null, string? Stratum = null)
{
    /// <summary>Under the earlier rules, a submission's repeats are only counted if they make more runs than this.</summary>
    internal const int MostOptional = 20_000;

    public DateTimeOffset? ExtractedAt { get; init; }

    /// <summary>Only where it differs from what the study has, which it can in the other form of counting.</summary>
    public Exposure? Exposure { get; init; }

    /// <param name="inPeriodOrder">A submission's repeats.</param>
    /// <param name="ledger">The ledger that the submission left.</param>
    internal static List<RepeatedRun> Of(List<Arrival> inPeriodOrder, Ledger ledger)
    {
        List<RepeatedRun> runs = [];
        foreach (var repeats in inPeriodOrder.GroupBy(repeat => repeat.Source, repeat => repeat.Entry))
        {
            runs.AddRange(Of(repeats.Key, [.. repeats], ledger[repeats.Key]));
        }

        return runs;
    }

    /// <summary>The reports as they were sent, given the ledger that their submission left.</summary>
    internal IEnumerable<Arrival> Expand(Ledger ledger, bool cumulative)
    {
        var source = Source.Of(Site, Stratum);
        var series = ledger[source];
        return series.Between(Period.Parse(From), Period.Parse(Through))
            .Select(known => series.InForm(known.AsSent, cumulative, Exposure) with { ExtractedAt = ExtractedAt })
            .Select(entry => new Arrival(source, entry));
    }

    private static IEnumerable<RepeatedRun> Of(Source source, List<Entry> repeats, Series series)
    {
        var first = repeats[0];
        foreach (var (index, entry) in repeats.Index())
        {
            var next = index + 1 < repeats.Count ? repeats[index + 1] : null;
            if (next is not null && Continues(entry, next))
            {
                continue;
            }

            yield return new(first.Period.ToString(), entry.Period.ToString(), source.Site?.Spelling, source.Stratum?.Spelling)
            {
                ExtractedAt = entry.ExtractedAt,
                Exposure = OwnExposure(entry),
            };
            first = next ?? entry;
        }

        bool Continues(Entry entry, Entry next) =>
            series.Earlier(next.Period).First().Period == entry.Period
            && next.ExtractedAt == entry.ExtractedAt
            && OwnExposure(next) == OwnExposure(entry);

        Exposure? OwnExposure(Entry entry) =>
            series.Find(entry.Period)?.AsSent.IsRunningTotal == entry.IsRunningTotal ? null : entry.Exposure;
    }
}
