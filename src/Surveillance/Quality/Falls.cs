using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>Finds a site that has lost data. No real effect does that, so the other sites need not be asked.</summary>
/// <remarks>A sound feed loses a little too, as when a diagnosis is corrected or an enrolment is ended afterwards.</remarks>
internal static class Falls
{
    private const int FewestEvents = 5;
    private const double ShareOfEvents = 0.25;
    private const double ShareOfRows = 0.1;
    private const double ShareOfExposure = 0.1;

    public static IEnumerable<QualityFinding> In(OutcomePool pool) =>
        pool.Sites.SelectMany(site => new[] { MissingRows(site), ExposureFell(site), EventsFell(site) }).OfType<QualityFinding>();

    private static QualityFinding? MissingRows(PooledSite site)
    {
        var missing = site.Sum(change => change.MissingRows);
        var rows = missing + site.Sum(change => change.RestatedRows);
        if (missing == 0 || missing < ShareOfRows * rows)
        {
            return null;
        }

        return new(site, QualityCheck.MissingRows, Invariant($"it lacks {missing:N0} of the {rows:N0} rows that it had."));
    }

    private static QualityFinding? ExposureFell(PooledSite site)
    {
        var before = site.ByStudy.Values.Sum(change => (double)change.RestatedExposure);
        var lost = -site.ByStudy.Values.Sum(change => (double)change.ExposureChange);
        if (lost <= 0 || lost < ShareOfExposure * before)
        {
            return null;
        }

        return new(site, QualityCheck.ExposureFell, Invariant(
            $"the doses or exposure of its earlier periods fell from {before:#,0.##} to {before - lost:#,0.##}."));
    }

    private static QualityFinding? EventsFell(PooledSite site)
    {
        var before = site.Sum(change => change.EventsBefore);
        var lost = -site.Sum(change => change.RestatedEvents);
        if (lost < FewestEvents || lost < ShareOfEvents * before)
        {
            return null;
        }

        return new(site, QualityCheck.EventsFell, Invariant(
            $"the events of its earlier periods fell from {before:N0} to {before - lost:N0}."));
    }
}
