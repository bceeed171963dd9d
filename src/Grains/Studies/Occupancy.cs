namespace Sequential.Grains;

/// <summary>Counts the studies in this silo's memory, and hands out the places of its <see cref="Residency"/>.</summary>
internal sealed class Occupancy(Residency residency)
{
    /// <summary>Long enough for monthly reports. A study that has ended then gives its place to another.</summary>
    private static readonly TimeSpan LongestStay = TimeSpan.FromDays(35);

    private readonly Residency _residency = residency;
    private int _studies;
    private int _residents;

    public int Studies => Volatile.Read(ref _studies);

    public int Visitors => Studies - Volatile.Read(ref _residents);

    /// <param name="grain">One that has loaded its study.</param>
    /// <param name="keepFor">The grain's own way to put off leaving.</param>
    /// <param name="rest">Runs between the grain's calls, once it is an idle resident.</param>
    public Stay Enter(IGrainBase grain, Action<TimeSpan> keepFor, Func<Task> rest)
    {
        Interlocked.Increment(ref _studies);
        return new(this, grain, keepFor, rest);
    }

    private bool TryTakePlace()
    {
        if (Interlocked.Increment(ref _residents) <= _residency.Places)
        {
            return true;
        }

        Interlocked.Decrement(ref _residents);
        return false;
    }

    /// <summary>One grain's time in memory. Like the grain, it is used by one call at a time.</summary>
    public sealed class Stay(Occupancy silo, IGrainBase grain, Action<TimeSpan> keepFor, Func<Task> rest)
    {
        // Only a resident has one. Orleans disposes of it with the grain.
        private IGrainTimer? _untilRest;

        public void NoteUse()
        {
            if (_untilRest is not null || silo.TryTakePlace())
            {
                _untilRest ??= grain.RegisterGrainTimer(rest, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
                _untilRest.Change(silo._residency.Idle, Timeout.InfiniteTimeSpan);
                keepFor(LongestStay);
            }
        }

        public void End()
        {
            Interlocked.Decrement(ref silo._studies);
            if (_untilRest is not null)
            {
                Interlocked.Decrement(ref silo._residents);
            }
        }
    }
}
