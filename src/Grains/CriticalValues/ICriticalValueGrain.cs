using Orleans.Concurrency;

namespace Sequential.Grains;

/// <summary>Solves one design once for the whole cluster. It is keyed by the canonical design and the solver's version.</summary>
[Alias("critical-value")]
internal interface ICriticalValueGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the solve if need be and waits a little. Null means "ask again", so that no solve outlasts a call's time-out.
    /// </summary>
    [Alias("poll")]
    [AlwaysInterleave]
    Task<Outcome<Solution>?> Poll(StudyDesign design);
}
