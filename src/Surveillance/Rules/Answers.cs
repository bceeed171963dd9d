namespace Sequential.Surveillance;

/// <summary>The study after a registration, and whether that created it, edited its description, or neither.</summary>
public sealed record Registered(Study Study, bool Created, bool Edited);

/// <summary>The parts of an answer that the log does not keep.</summary>
public sealed record Remarks
{
    public static Remarks None { get; } = new();

    /// <summary>What became of a submission's reports, with its new names and warnings.</summary>
    public Receipt? Receipt { get; init; }

    /// <summary>The answer, if the change is a correction.</summary>
    public Corrected? Corrected { get; init; }
}

/// <summary>A submission's receipt, how many looks it made, and the one of them that signalled, if any.</summary>
public sealed record Submitted(Receipt Receipt, int Looks, Look? Signal);
