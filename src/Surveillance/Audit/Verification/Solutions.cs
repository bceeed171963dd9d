using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Solves each design once, here. A server's stored answer is the very thing in question.</summary>
internal sealed class Solutions(SolveOptions options)
{
    private readonly Dictionary<Design, Outcome<Solution>> _known = [];

    public Outcome<Solution> Of(Design design) =>
        _known.TryGetValue(design, out var known) ? known : _known[design] = Solution.Solve(design, options);
}
