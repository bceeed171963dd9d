namespace Sequential.Faults;

/// <summary>What was measured in one episode.</summary>
/// <param name="Fault">What was done.</param>
/// <param name="Http">Until a write over HTTP had succeeded for every probe study.</param>
/// <param name="Queue">Until a message published at the same moment was stored for each, behind whatever was waiting.</param>
/// <param name="Requests">Sent while the fault lasted.</param>
/// <param name="Messages">Published while the fault lasted.</param>
/// <param name="PeakBytes">The most that one silo had resident.</param>
/// <param name="Note">What else was seen.</param>
internal sealed record Recovery(
    Fault Fault, TimeSpan Http, TimeSpan Queue, Tally Requests, Tally Messages, long PeakBytes, string? Note)
{
    public const string Header = """
        | Fault | Timed from | HTTP | Target | Queue | Requests (in doubt) | Messages (in doubt) | Largest silo | Note |
        |---|---|--:|--:|--:|--:|--:|--:|---|
        """;

    public string ToRow()
    {
        (string Name, string From, int? Seconds) row = Fault switch
        {
            Fault.KillSilo => ("`kill -9` of a silo", "the kill", 10),
            Fault.KillConsumer => ("`kill -9` of the consumer", "the kill", 10),
            Fault.FreezeSilo => ("A silo frozen", "the freeze", 30),
            Fault.FreezeConsumer => ("The consumer frozen", "the freeze", 30),
            Fault.KillAllSilos => ("`kill -9` of all silos", "their launch", 30),
            Fault.CrashPostgres => ("`kill -9` of PostgreSQL", "its launch", null),
            Fault.StandbyAway => ("The standby away for 35 s", "its launch", null),
            Fault.Failover => ("`kill -9` of PostgreSQL, standby promoted", "the promotion", 10),
            Fault.FreezePrimary => ("PostgreSQL frozen, standby promoted", "the promotion", 30),
            Fault.FullDisk => ("PostgreSQL's disk full", "the making of room", null),
            Fault.KillImport => ("`kill -9` of a silo during an import", "the kill", 10),
            Fault.Upgrade => ("A rolling upgrade", "each silo's exit, the slowest", null),
            _ => ("`kill -9` of RabbitMQ", "its launch", null),
        };
        var target = row.Seconds is { } seconds ? $"{seconds} s{(Http.TotalSeconds < seconds ? "" : ", missed")}" : "";
        return $"| {row.Name} | {row.From} | {Http.TotalSeconds:F1} s | {target} | {Queue.TotalSeconds:F1} s "
            + $"| {Requests} | {Messages} | {PeakBytes >> 20} MiB | {Note} |";
    }
}
