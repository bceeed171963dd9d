namespace Sequential.Statistics.Solver;

/// <summary>The times of a continuous boundary's last three steps.</summary>
internal struct RecentTimes()
{
    private double _second = double.NaN;
    private double _third = double.NaN;

    public double Latest { get; private set; } = double.NaN;

    /// <summary>
    /// The boundary is so smooth that a parabola through them usually leaves one Newton step to take. NaN until there are three.
    /// </summary>
    public readonly double Guess => (3 * (Latest - _second)) + _third;

    public void Add(double time)
    {
        _third = _second;
        _second = Latest;
        Latest = time;
    }
}
