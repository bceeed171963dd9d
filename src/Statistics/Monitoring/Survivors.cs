namespace Sequential.Statistics.Monitoring;

/// <summary>The null distribution of the count at a sample, among paths that have not signalled. It never changes.</summary>
internal sealed record Survivors(Sample Sample, long Low, double[] Mass);
