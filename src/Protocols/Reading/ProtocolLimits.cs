namespace Sequential.Protocols;

/// <summary>Bounds on a protocol. Each is far above real use, and keeps one file from exhausting a server.</summary>
public static class ProtocolLimits
{
    public const int Characters = 1_000_000;
    public const int Studies = 10_000;
    internal const int Nesting = 12;
    internal const int Aliases = 10_000;

    /// <summary>With each alias counted as all the values that it repeats.</summary>
    internal const int Values = 500_000;

    internal const int Days = 3_650;
    internal const int DoseNumber = 99;
    internal const long PlannedDoses = 100_000_000_000;
}
