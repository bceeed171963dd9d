using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text.Json;
using Sequential.Contracts;
using Sequential.Statistics;
using Sequential.Statistics.Monitoring;

namespace Sequential.Surveillance;

/// <summary>A study's state as bytes, from which it is loaded without its events.</summary>
/// <remarks>It is only a cache of the log. One from another build, or for another head, is passed over.</remarks>
internal static class Checkpoint
{
    /// <summary>Other code may fold the same events into another state, or know events that this code must stop at.</summary>
    private static readonly string Build = string.Concat(
        new[] { typeof(SequentialTest), typeof(StudyEvent), typeof(StudyState) }
            .Select(type => $"{type.Module.ModuleVersionId:N}"));

    public static byte[] Write(StudyLog log)
    {
        var state = Summary.IfDue(log.State) ?? log.State;
        var periods = state.CountedPeriods.Concat(state.Uncounted.Keys).Order().ToList();
        periods.InsertRange(0, state.Summary is { } summary ? [summary.Through] : []);

        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Build + log.Head.Hash);
        writer.Write(JsonSerializer.Serialize(Facts.Of(state), SequentialJson.Stored));
        writer.WriteAll(state.Summary?.IdHashes ?? [], writer.Write);
        writer.WriteAll(periods, period => writer.Write(period.ToString()));
        writer.WriteAll(state.Uncounted, held => writer.Write(periods.BinarySearch(held.Key)));
        writer.WriteAll(state.Received.Sources.ToList(), source =>
        {
            writer.Write(source.Key.Site?.Spelling ?? "");
            writer.Write(source.Key.Stratum?.Spelling ?? "");
            writer.WriteAll(source.Value.Entries, entry => WriteEntry(writer, entry, periods));
        });
        state.Tests.Resolve().Save(writer);
        writer.Write(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    /// <returns>The study at <paramref name="head"/>, or null if the bytes are not that.</returns>
    public static StudyLog? Read(byte[] bytes, Head head)
    {
        // A damaged count would still parse, and the next look would record it for good.
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !bytes.AsSpan(length).SequenceEqual(SHA256.HashData(bytes.AsSpan(0, length))))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        return reader.ReadString() == Build + head.Hash ? new(ReadState(reader, head.Version), head) : null;
    }

    private static StudyState ReadState(BinaryReader reader, long version)
    {
        var facts = JsonSerializer.Deserialize<Facts>(reader.ReadString(), SequentialJson.Options) ?? throw new JsonException();
        var ids = reader.ReadAll(from => from.ReadInt32());
        var periods = reader.ReadAll(from => Period.Parse(from.ReadString()));
        var held = reader.ReadAll(from => periods[from.ReadInt32()]);
        var sources = reader.ReadAll(from =>
            (Source: new Source(ReadName(from), ReadName(from)), Entries: from.ReadAll(next => ReadEntry(next, periods))));

        var start = Evolution.Evolve(null, facts.Registration);
        var received = LedgerOf(sources);
        var summary = facts.SummedPeriods is { } summed ? new Summary(periods[0], summed, [.. ids]) : null;
        return start with
        {
            Version = version,
            Description = facts.Description,
            Sites = start.Sites.Union(sources.Select(one => one.Source.Site).OfType<Name>()),
            Strata = start.Strata.Union(sources.Select(one => one.Source.Stratum).OfType<Name>()),
            Tests = new(SequentialTest.Restore(start.Design, facts.Registration.CriticalValue, reader)),
            Summary = summary,
            Submissions = facts.Submissions,
            PeriodKind = periods is [var first, ..] ? first.Kind : null,
            Received = received,
            Counted = held is [] ? received : LedgerOf(sources.Select(one => one with { Entries = Counted(one.Entries) })),
            Uncounted = start.Uncounted.AddRange(held.Select(period => KeyValuePair.Create(period, Reporting(period)))),
            CountedPeriods = [.. periods.Skip(summary is null ? 0 : 1).Except(held)],
            LastLook = facts.LastLook,
            LargestSampleSize = facts.LargestSampleSize,
            Signal = facts.Signal,
            SignalHolds = facts.SignalHolds,
            LimitReached = facts.LimitReached,
            Revised = facts.Revised,
            Review = facts.Review,
            ClosedReason = facts.ClosedReason,
        };

        Entry[] Counted(Entry[] entries) => Array.FindAll(entries, entry => Array.BinarySearch(held, entry.Period) < 0);

        ImmutableHashSet<Source> Reporting(Period period) =>
            [.. received.Sources.Where(source => source.Value.Find(period) is not null).Select(source => source.Key)];
    }

    private static Ledger LedgerOf(IEnumerable<(Source Source, Entry[] Entries)> sources) => sources
        .Where(one => one.Entries.Length > 0)
        .Aggregate(Ledger.Empty, (ledger, one) => ledger.With(one.Source, Series.Of(one.Entries)));

    private static Name? ReadName(BinaryReader reader) =>
        reader.ReadString() is { Length: > 0 } spelling ? Name.Parse(spelling) : null;

    private static void WriteEntry(BinaryWriter writer, Entry entry, List<Period> periods)
    {
        writer.Write7BitEncodedInt(periods.BinarySearch(entry.Period));
        entry.Counts.Write(writer);
        writer.Write(entry.IsRunningTotal);
        writer.Write(entry.Exposure is not null);
        if (entry.Exposure is var (exposed, completeness))
        {
            writer.Write(exposed);
            writer.Write(completeness);
        }

        writer.Write7BitEncodedInt64(entry.ExtractedAt?.UtcTicks + 1 ?? 0);
    }

    private static Entry ReadEntry(BinaryReader reader, Period[] periods) => new(
        periods[reader.Read7BitEncodedInt()],
        Counts.Read(reader),
        reader.ReadBoolean(),
        reader.ReadBoolean() ? new(reader.ReadDecimal(), reader.ReadDecimal()) : null,
        reader.Read7BitEncodedInt64() is > 0 and var ticks ? new DateTimeOffset(ticks - 1, TimeSpan.Zero) : null);

    /// <summary>All but the counts.</summary>
    private sealed record Facts(
        StudyRegistered Registration, StudyDescribed Description, ImmutableDictionary<string, string?> Submissions,
        Look? LastLook, Look? Signal, bool? SignalHolds, bool LimitReached, bool Revised, Review? Review, string? ClosedReason,
        decimal LargestSampleSize, int? SummedPeriods)
    {
        public static Facts Of(StudyState state) => new(
            state.Registration, state.Description, state.Submissions,
            state.LastLook, state.Signal, state.SignalHolds, state.LimitReached, state.Revised, state.Review, state.ClosedReason,
            state.LargestSampleSize, state.Summary?.Periods);
    }
}
