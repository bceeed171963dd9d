namespace Sequential.Surveillance;

/// <summary>What one site has sent under one date, held until its cycle is tested.</summary>
/// <param name="Site">Null for reports that name no site.</param>
/// <param name="Date">The extraction's date in UTC.</param>
/// <param name="Since">When it first came. Offline, that is taken to be its date.</param>
/// <param name="Reports">Each as it will count.</param>
internal sealed record WaitingExtraction(
    Name? Site, DateOnly Date, DateTimeOffset Since, IReadOnlyDictionary<(Source Source, Period Period), Entry> Reports)
{
    public IEnumerable<Arrival> Arrivals => Reports.Select(report => new Arrival(report.Key.Source, report.Value));
}
