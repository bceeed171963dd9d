namespace Sequential.Faults;

internal enum Fault
{
    KillSilo,
    KillConsumer,
    FreezeSilo,
    FreezeConsumer,
    KillAllSilos,
    CrashPostgres,
    CrashBroker,
    StandbyAway,
    Failover,
    Upgrade,
    FreezePrimary,
    FullDisk,
    KillImport,
}

/// <summary>The seed fixes what is sent and what is broken. It cannot fix what each fault interrupts.</summary>
internal sealed record Plan(int Seed, int Reports, IReadOnlyList<Fault> Faults)
{
    /// <summary>The tool of the release that the cluster runs until <see cref="Fault.Upgrade"/>.</summary>
    public string? Released { get; init; }

    public bool HasStandby => Faults.Any(fault => fault is Fault.StandbyAway or Fault.Failover or Fault.FreezePrimary);

    /// <summary>Generous, because it only bounds a failure.</summary>
    public TimeSpan TimeLimit => TimeSpan.FromMinutes(15 + (Reports / 10_000.0));
}
