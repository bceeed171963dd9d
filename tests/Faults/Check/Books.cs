namespace Sequential.Faults;

/// <summary>One study's counts in force, kept by plain arithmetic and with none of the product's rules.</summary>
internal sealed class Books(Registration registration)
{
    private readonly Dictionary<(string? Period, string? Site), Report> _inForce = [];

    /// <summary>The events of the periods that every listed site has reported.</summary>
    public long Counted => _inForce.Values
        .GroupBy(report => report.Period)
        .Where(period => period.Count() >= (registration.Sites?.Count ?? 0))
        .Sum(period => period.Sum(report => report.Observed ?? report.Cases ?? 0));

    /// <summary>Whether this is what the log should hold of a submission now: its new values, and a count of the rest.</summary>
    public bool Records(ReportsReceived stored, Sent sent)
    {
        var news = sent.Reports.Where(report => _inForce.GetValueOrDefault((report.Period, report.Site)) != report).ToHashSet();
        return !stored.Cumulative
            && stored.Reports.Count == news.Count
            && stored.Repeated == sent.Reports.Count() - news.Count
            && news.SetEquals(stored.Reports.SelectMany(report => report.AsSent(), (_, sent) => sent with { Ratio = null }));
    }

    public void Withdraw(string? period) =>
        _inForce.Keys.Where(key => key.Period == period).ToList().ForEach(key => _inForce.Remove(key));

    public void Enter(Sent sent)
    {
        foreach (var report in sent.Reports)
        {
            _inForce[(report.Period, report.Site)] = report;
        }
    }
}
