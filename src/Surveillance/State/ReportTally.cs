namespace Sequential.Surveillance;

/// <summary>Counts what became of one event's reports, for its receipt.</summary>
internal sealed class ReportTally
{
    private int _added;
    private int _revised;
    private int _grown;
    private int _confirmed;
    private int _stale;
    private int _repeated;
    private int _open;
    private int _excluded;

    public bool HasChanges => _added + _revised + _confirmed > 0;

    public Receipt Receipt => new()
    {
        Added = _added,
        Revised = _revised,
        Grown = _grown,
        Unchanged = _confirmed + _stale + _repeated,
        Stale = _stale,
        Open = _open,
        Excluded = _excluded,
    };

    public void AddRepeats(int count) => _repeated += count;

    public void Add(Entry entry, ReportEffect? effect, bool isNewData)
    {
        _added += effect == ReportEffect.Added ? 1 : 0;
        _revised += effect == ReportEffect.Revised ? 1 : 0;
        _confirmed += effect == ReportEffect.Confirmed ? 1 : 0;
        _stale += effect == ReportEffect.Stale ? 1 : 0;
        _repeated += effect is null ? 1 : 0;
        _grown += isNewData ? 1 : 0;
        _open += entry.IsOpen ? 1 : 0;
        _excluded += entry.SetAside is { CountsFrom: null } ? 1 : 0;
    }
}
