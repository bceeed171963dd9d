namespace Sequential.Statistics.Monitoring;

/// <summary>The null distribution of the count at a sample, among paths that have not signalled. It never changes.</summary>
internal sealed record Survivors(Sample Sample, long Low, double[] Mass)
{
    public static void Write(BinaryWriter writer, Survivors? survivors)
    {
        writer.Write(survivors is not null);
        if (survivors is var (sample, low, mass))
        {
            writer.Write(sample.Size);
            writer.WriteAll(sample.ByRatio ?? [], group =>
            {
                writer.Write(group.Ratio);
                writer.Write(group.Events);
            });
            writer.Write(low);
            writer.WriteAll(mass, writer.Write);
        }
    }

    public static Survivors? Read(BinaryReader reader)
    {
        if (!reader.ReadBoolean())
        {
            return null;
        }

        var (size, byRatio) = (reader.ReadDouble(), reader.ReadAll(from => (from.ReadDouble(), from.ReadInt64())));
        var sample = byRatio.Length > 0 ? Sample.Events(byRatio) : Sample.Expected(size);
        return new(sample, reader.ReadInt64(), reader.ReadAll(from => from.ReadDouble()));
    }
}
