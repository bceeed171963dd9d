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

    internal static List<RepeatedRun>? Of(List<CheckedReport> inPeriodOrder, Ledger ledger)
    {
        List<RepeatedRun> runs = [];
        foreach (var source in inPeriodOrder.GroupBy(repeat => repeat.Source))
        {
            var (series, reached) = (ledger[source.Key], (Period?)null);
            foreach (var (_, _, entry, report) in source)
            {
                var exposure = series.Find(entry.Period)?.IsRunningTotal == entry.IsRunningTotal ? null : entry.Exposure;
                if (reached is not null && series.Earlier(entry.Period).First().Period == reached
                    && (runs[^1].ExtractedAt, runs[^1].Exposure) == (entry.ExtractedAt, exposure))
                {
                    runs[^1] = runs[^1] with { Through = report.Period };
                }
                else
                {
                    var run = new RepeatedRun(report.Period, report.Period, report.Site, report.Stratum);
                    runs.Add(run with { ExtractedAt = entry.ExtractedAt, Exposure = exposure });
                }

                reached = entry.Period;
            }
        }

        return runs.Count is > 0 and <= MostRuns ? runs : null;
    }

    /// <summary>The reports as they were sent, given the ledger that their submission left.</summary>
    internal IEnumerable<Arrival> Expand(Ledger ledger, bool cumulative)
    {
        var (source, from, through) = (Source.Of(Site, Stratum), Period.Parse(From), Period.Parse(Through));
        return ledger[source].Between(from, through)
            .Select(known =>
                new Arrival(source, ledger[source].InForm(known, cumulative, Exposure) with { ExtractedAt = ExtractedAt }));
    }
}
