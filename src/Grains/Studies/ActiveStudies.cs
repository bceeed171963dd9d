namespace Sequential.Grains;

/// <summary>Counts the study grains in this silo's memory.</summary>
internal sealed class ActiveStudies
{
    private int _count;

    public int Count => Volatile.Read(ref _count);

    public void Enter() => Interlocked.Increment(ref _count);

    public void Leave() => Interlocked.Decrement(ref _count);
}
