using Orleans.Configuration;

namespace Sequential.Grains;

/// <summary>Which studies stay in a silo's memory between reports. Residents rest there when idle, and visitors leave.</summary>
/// <param name="Idle">How long after its last use a study rests or leaves.</param>
/// <param name="Places">How many can be residents. A free place goes to the next study that is used.</param>
internal sealed record Residency(TimeSpan Idle, int Places)
{
    public void Apply(GrainCollectionOptions collection)
    {
        collection.CollectionAge = Idle;
        collection.CollectionQuantum = TimeSpan.FromSeconds(Math.Min(Idle.TotalSeconds / 2, 15));

        // This evicts residents too.
        collection.EnableActivationSheddingOnMemoryPressure = true;
        (collection.MemoryUsageLimitPercentage, collection.MemoryUsageTargetPercentage) = (80, 70);
    }
}
