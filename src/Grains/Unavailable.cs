using Sequential.Contracts;

namespace Sequential.Grains;

/// <summary>Turns faults that time may cure into the refusal that says "send it again".</summary>
internal static class Unavailable
{
    public static Refusal Database { get; } =
        Refusal.Unavailable("The database cannot be reached. Send the request again: nothing is ever applied twice.");

    public static Refusal Cluster { get; } =
        Refusal.Unavailable("The silo that holds this study did not answer. Send the request again: nothing is ever applied twice.");

    /// <summary>The refusal for <paramref name="fault"/>, or null if it is a defect that a retry would only repeat.</summary>
    public static Refusal? For(Exception? fault) =>
        fault is OrleansException or TimeoutException ? Cluster
        : Grains.Database.IsUnavailable(fault) ? Database
        : null;
}
