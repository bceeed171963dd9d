using System.Collections.Immutable;

namespace Sequential.Statistics.Monitoring;

/// <summary>A look that added to the sample.</summary>
/// <param name="Size">Its cumulative size.</param>
/// <param name="Gate">Its thresholds.</param>
/// <param name="Added">Binomial: the events that it added. Otherwise empty.</param>
internal readonly record struct TakenLook(double Size, Gate Gate, (double Ratio, long Events)[] Added)
{
    /// <summary>The looks as steps, and how the count grows along them at any relative risk.</summary>
    public static (Steps Steps, Func<double, Process> At) Course(Design design, IReadOnlyList<TakenLook> looks)
    {
        var steps = new Steps(looks.Count);
        foreach (var look in looks)
        {
            steps.Add(look.Size, look.Gate);
        }

        var ratios = looks.SelectMany(look => look.Added, (_, group) => group.Ratio).Distinct().Take(2).ToList();
        if (ratios.Count > 1)
        {
            var added = looks.ToDictionary(look => look.Size, look => new MatchedEvents(look.Added));
            return (steps, rr => new MatchedProcess(added, rr));
        }

        return (steps, rr => ratios is [var ratio] ? new BinomialProcess(rr / ratio) : CountProcess.Of(design, rr));
    }

    public static void Write(BinaryWriter writer, ImmutableStack<TakenLook>? looks)
    {
        writer.Write(looks?.Count() ?? -1);
        foreach (var (size, (floor, threshold), added) in looks?.Reverse() ?? [])
        {
            writer.Write(size);
            writer.Write7BitEncodedInt64(floor + 1);
            writer.Write7BitEncodedInt64(threshold);
            Survivors.WriteGroups(writer, added);
        }
    }

    public static ImmutableStack<TakenLook>? Read(BinaryReader reader)
    {
        var count = reader.ReadInt32();
        if (count < 0)
        {
            return null;
        }

        ImmutableStack<TakenLook> looks = [];
        for (var look = 0; look < count; look++)
        {
            var size = reader.ReadDouble();
            var floor = reader.Read7BitEncodedInt64() - 1;
            var threshold = reader.Read7BitEncodedInt64();
            looks = looks.Push(new(size, new(floor, threshold), Survivors.ReadGroups(reader)));
        }

        return looks;
    }
}
