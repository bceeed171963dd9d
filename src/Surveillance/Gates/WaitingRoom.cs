using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Adds one event's dated reports to the extractions that wait for their cycle.</summary>
internal sealed class WaitingRoom(StudyState study, DateTimeOffset? receivedAt)
{
    private readonly Dictionary<(Name? Site, DateOnly Date), Dictionary<(Source, Period), Entry>> _extractions = [];

    /// <summary>Whether any report is held that was not held before.</summary>
    public bool HasChanged { get; private set; }

    /// <param name="source">Whose report it is.</param>
    /// <param name="entry">The report, which has a date.</param>
    /// <param name="isLatest">Whether it is the latest word on its source and period.</param>
    public void Hold(Source source, Entry entry, bool isLatest)
    {
        // An extraction that was overtaken by a later one still has its turn, unless a later one has been counted.
        if (!isLatest && study.Counted[source].Find(entry.Period)?.ExtractedAt >= entry.ExtractedAt)
        {
            return;
        }

        var reports = ReportsOf(source.Site, entry.ExtractedOn.GetValueOrDefault());
        var held = reports.GetValueOrDefault((source, entry.Period));
        if (held?.ExtractedAt > entry.ExtractedAt || (held?.ExtractedAt == entry.ExtractedAt && entry.SaysTheSameAs(held)))
        {
            return;
        }

        reports[(source, entry.Period)] = entry;
        HasChanged = true;
    }

    /// <summary>All that wait, oldest first.</summary>
    public ImmutableList<WaitingExtraction> ToList()
    {
        var untouched = study.Waiting.Where(waiting => !_extractions.ContainsKey((waiting.Site, waiting.Date)));
        var touched = _extractions.Select(extraction => ToExtraction(extraction.Key.Site, extraction.Key.Date, extraction.Value));
        return [.. untouched.Concat(touched).OrderBy(waiting => waiting.Date)];
    }

    private WaitingExtraction ToExtraction(Name? site, DateOnly date, Dictionary<(Source, Period), Entry> reports)
    {
        var since = Earlier(site, date)?.Since ?? receivedAt ?? new(date, TimeOnly.MinValue, TimeSpan.Zero);
        return new(site, date, since, reports);
    }

    private Dictionary<(Source, Period), Entry> ReportsOf(Name? site, DateOnly date)
    {
        if (!_extractions.TryGetValue((site, date), out var reports))
        {
            reports = Earlier(site, date) is { } earlier ? new(earlier.Reports) : [];
            _extractions.Add((site, date), reports);
        }

        return reports;
    }

    private WaitingExtraction? Earlier(Name? site, DateOnly date) =>
        study.Waiting.Find(waiting => waiting.Date == date && Equals(waiting.Site, site));
}
