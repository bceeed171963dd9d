using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>A temporal scan's result in sentences, the same wherever it is shown.</summary>
public static class ScanWording
{
    public const string Caveat = "A scan of the data that signalled describes the signal, and does not confirm it.";

    public static string Briefly(Cluster? cluster)
    {
        if (cluster is null)
        {
            return "No window of days has two events or more, and more than its share.";
        }

        var days = cluster.First == cluster.Last ? $"Day {cluster.First} has" : $"Days {cluster.First} to {cluster.Last} have";
        return Invariant($"{days} {cluster.Observed:N0} events, where an even spread would give {cluster.Expected:N2} ")
            + Invariant($"(LLR {cluster.Llr:N2}, p {Chance(cluster.PValue)}).");
    }

    public static string Verdict(Cluster cluster) => cluster.PValue <= 0.05
        ? "That is more than chance explains, even allowing for all the windows that were tried."
        : "Chance could explain that, among all the windows that were tried.";

    /// <summary>The p-value is good to 2%, which is two digits.</summary>
    private static string Chance(double chance) => chance < 0.001 ? Invariant($"{chance:0.0e0}") : Invariant($"{chance:G2}");
}
