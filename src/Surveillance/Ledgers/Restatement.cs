namespace Sequential.Surveillance;

/// <summary>Works out what a report comes to in a study, from what its site sent and the date of its extraction.</summary>
internal sealed class Restatement(StudyState study, WeekCalendar? weeks)
{
    /// <summary>A report with its expected count worked out for its date, at the study's present rates.</summary>
    public Arrival WorkedOutAgain(Arrival report, Series series)
    {
        var (source, entry) = report;
        if (entry.Exposure is null || study.Design.Ratio is not null)
        {
            return report;
        }

        var rate = study.BaselineRates.GetValueOrDefault(source with { Site = null });
        var expected = study.Basis.ExpectedOf(entry, series, weeks, rate);
        return new(source, entry with { Counts = entry.Counts with { Baseline = expected } });
    }

    /// <summary>A report's entry, which counts nothing if its site is left out or its windows are still open.</summary>
    public Entry AsItCounts(Arrival report)
    {
        var (source, entry) = report;
        if (study.IsLeftOut(source.Site, entry.Period))
        {
            return entry.PutAside(countsFrom: null);
        }

        if (study.Windows?.PassedOn(entry.Period, weeks) is { } passed && entry.ExtractedOn < passed)
        {
            return entry.PutAside(passed);
        }

        return entry;
    }
}
