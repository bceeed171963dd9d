namespace Sequential.Benchmarks.Throughput;

/// <summary>Simulated studies whose 4 sites each restate 6 strata of every week so far, for 52 weeks.</summary>
internal sealed class SimulatedSeason
{
    public const int Weeks = 52;
    public const string StudiesHeader = "study,limit,sites,baseline_rates,rate_unit,risk_window,reporting_delay";
    public const string ReportsHeader = "study,period,site,stratum,observed,doses,extracted_at";

    private const int Sites = 4;
    private const int Strata = 6;

    private static readonly DateOnly FirstMonday = new(2019, 12, 30);

    private readonly (string Name, double Rr)[] _studies;
    private readonly List<(string Key, int Week, int KnownFrom)> _cells;

    public SimulatedSeason(params (string Name, double Rr)[] studies)
    {
        _studies = studies;

        // A cell of 2,000 doses has at most one event, which comes on record in one of the ten weeks after them.
        var random = new Random(1);
        _cells =
        [
            .. from study in studies
               from week in Enumerable.Range(1, Weeks)
               from site in Enumerable.Range(0, Sites)
               from stratum in Enumerable.Range(0, Strata)
               let knownFrom = random.NextDouble() < 0.2 * study.Rr ? week + random.Next(1, 11) : int.MaxValue
               select ($"{study.Name},{Network.PeriodOf(week)},site-{site},stratum-{stratum}", week, knownFrom),
        ];
    }

    public IEnumerable<string> Studies
    {
        get
        {
            var sites = string.Join(';', Enumerable.Range(0, Sites).Select(site => $"site-{site}"));
            var rates = string.Join(';', Enumerable.Range(0, Strata).Select(stratum => $"stratum-{stratum}=100"));
            return _studies.Select(study => $"{study.Name},400,{sites},{rates},per 100000 person-years,1-42,0=0.3;28=0.8;84=1");
        }
    }

    public IEnumerable<string> AllRows => Enumerable.Range(1, Weeks).SelectMany(Extraction);

    /// <summary>Every site's rows as of the end of a week.</summary>
    public IEnumerable<string> Extraction(int week) =>
        from cell in _cells
        where cell.Week <= week
        select $"{cell.Key},{(cell.KnownFrom <= week ? 1 : 0)},2000,{FirstMonday.AddDays(7 * week):yyyy-MM-dd}";
}
