namespace Sequential.Surveillance;

/// <summary>Says that a submission repeated all that the study had of one source, from one period through another.</summary>
/// <remarks>
/// A repeat changes nothing, until the report that it repeats is withdrawn. A run names it without its values, so that a site
/// which sends its whole history every week does not fill the log with it.
/// </remarks>
public sealed record RepeatedRun(string From, string Through, string? Site = null, string? Stratum = null)
{
    /// <summary>Past this many, a submission's repeats are only counted.</summary>
    private const int MostRuns = 20_000;

    public DateTimeOffset? ExtractedAt { get; init; }

    /// <summary>Only where it differs from what the study has, which it can in the other form of counting.</summary>
    public Exposure? Exposure { get; init; }

    /// <param name="inPeriodOrder">A submission's repeats.</param>
    /// <param name="ledger">The ledger that the submission left.</param>
    internal static List<RepeatedRun>? Of(List<Arrival> inPeriodOrder, Ledger ledger)
    {
        List<RepeatedRun> runs = [];
        foreach (var repeats in inPeriodOrder.GroupBy(repeat => repeat.Source, repeat => repeat.Entry))
        {
            runs.AddRange(Of(repeats.Key, [.. repeats], ledger[repeats.Key]));
        }

        return runs.Count is > 0 and <= MostRuns ? runs : null;
    }

    /// <summary>The reports as they were sent, given the ledger that their submission left.</summary>
    internal IEnumerable<Arrival> Expand(Ledger ledger, bool cumulative)
    {
        var source = Source.Of(Site, Stratum);
        var series = ledger[source];
        return series.Between(Period.Parse(From), Period.Parse(Through))
            .Select(known => new Arrival(source, series.InForm(known, cumulative, Exposure) with { ExtractedAt = ExtractedAt }));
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
            series.Find(entry.Period)?.IsRunningTotal == entry.IsRunningTotal ? null : entry.Exposure;
    }
}
