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
        RepeatedRun? run = null;
        Period reached = default;
        var next = 0;
        foreach (var known in series.Between(repeats[0].Period, repeats[^1].Period))
        {
            var repeat = repeats[next].Period == known.Period ? repeats[next++] : null;
            var exposure = repeat?.IsRunningTotal == known.AsSent.IsRunningTotal ? null : repeat?.Exposure;
            if (run is not null && (repeat is null || repeat.ExtractedAt != run.ExtractedAt || exposure != run.Exposure))
            {
                yield return run with { Through = reached.ToString() };
                run = null;
            }

            if (repeat is not null)
            {
                run ??= new(known.Period.ToString(), Through: "", source.Site?.Spelling, source.Stratum?.Spelling)
                {
                    ExtractedAt = repeat.ExtractedAt,
                    Exposure = exposure,
                };
                reached = known.Period;
            }
        }

        if (run is not null)
        {
            yield return run with { Through = reached.ToString() };
        }
    }
}
