namespace Sequential.Faults;

/// <summary>A sender's tries, and those of them that left it in doubt.</summary>
internal readonly record struct Tally(int Tries, int Doubts)
{
    public Tally Since(Tally earlier) => new(Tries - earlier.Tries, Doubts - earlier.Doubts);

    public override string ToString() => $"{Tries:N0} ({Doubts:N0})";
}
