using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text.Json;
using Sequential.Contracts;
using Sequential.Statistics;
using Sequential.Statistics.Monitoring;

namespace Sequential.Surveillance;

/// <summary>A summed-up state as bytes, from which a study is loaded without its old events.</summary>
/// <remarks>It is only a cache of the log. One of another format, or for another head, is passed over.</remarks>
internal static class Checkpoint
{
    /// <summary>Raise it with any change to these bytes or to what <see cref="StudyState"/> holds.</summary>
    private const int Format = 1;

    public static byte[] Write(StudyState state, Head head)
    {
        var summary = state.Summary ?? throw new ArgumentException("Only a summed-up state is written.", nameof(state));
        var periods = state.CountedPeriods.Concat(state.Uncounted.Keys).Append(summary.Through).Order().ToList();
        var facts = new Facts(
            state.Registration, state.Description, state.LastLook, state.Signal, state.SignalHolds, state.LimitReached,
            state.Revised,
            state.Review, state.ClosedReason, state.LargestSampleSize, summary.Periods);

        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Stamp(head));
        writer.Write(JsonSerializer.Serialize(facts, SequentialJson.Options));
        writer.WriteAll(summary.IdHashes, writer.Write);
        writer.WriteAll(periods, period => writer.Write(period.ToString()));
        writer.WriteAll(state.Uncounted.Keys.ToList(), period => writer.Write(periods.BinarySearch(period)));
        writer.WriteAll(state.Received.Sources, source =>
        {
            writer.Write(source.Key.Site?.Spelling ?? "");
            writer.Write(source.Key.Stratum?.Spelling ?? "");
            writer.WriteAll(source.Value.Entries, entry => WriteEntry(writer, entry, periods));
        });
        state.Tests.Resolve().Save(writer);
        writer.Write(SHA256.HashData(bytes.ToArray()));
        return bytes.ToArray();
    }

    /// <returns>The state at <paramref name="head"/>, or null if the bytes are not that.</returns>
    public static StudyState? Read(byte[] bytes, Head head)
    {
        // A damaged count would still parse, and the next look would record it for good.
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !bytes.AsSpan(length).SequenceEqual(SHA256.HashData(bytes.AsSpan(0, length))))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        return reader.ReadString() == Stamp(head) ? ReadState(reader) with { Version = head.Version } : null;
    }

    private static string Stamp(Head head) => $"{Format} {MaxSprt.SolverVersion} {head.Hash}";

    private static StudyState ReadState(BinaryReader reader)
    {
        var facts = JsonSerializer.Deserialize<Facts>(reader.ReadString(), SequentialJson.Options) ?? throw new JsonException();
        var ids = reader.ReadAll(reader.ReadInt32);
        var periods = reader.ReadAll(() => Period.Parse(reader.ReadString()));
        var held = reader.ReadAll(() => periods[reader.ReadInt32()]).ToHashSet();
        var sources = reader.ReadAll(() =>
            (Source: new Source(ReadName(reader), ReadName(reader)), Entries: reader.ReadAll(() => ReadEntry(reader, periods))));

        var start = Evolution.Evolve(null, facts.Registration);
        var received = LedgerOf(sources, _ => true);
        return start with
        {
            Description = facts.Description,
            Sites = start.Sites.Union(sources.Select(one => one.Source.Site).OfType<Name>()),
            Strata = start.Strata.Union(sources.Select(one => one.Source.Stratum).OfType<Name>()),
            Tests = new(SequentialTest.Restore(start.Design, facts.Registration.CriticalValue, reader)),
            Summary = new(periods[0], facts.SummedPeriods, [.. ids]),
            PeriodKind = periods[0].Kind,
            Received = received,
            Counted = held.Count == 0 ? received : LedgerOf(sources, entry => !held.Contains(entry.Period)),
            Uncounted = held.ToImmutableSortedDictionary(
                period => period, period => received.Sources.Keys.Where(source => received[source].Find(period) is not null)
                    .ToImmutableHashSet()),
            CountedPeriods = [.. periods.Skip(1).Except(held)],
            LastLook = facts.LastLook,
            LargestSampleSize = facts.LargestSampleSize,
            Signal = facts.Signal,
            SignalHolds = facts.SignalHolds,
            LimitReached = facts.LimitReached,
            Revised = facts.Revised,
            Review = facts.Review,
            ClosedReason = facts.ClosedReason,
        };
    }

    private static Ledger LedgerOf(List<(Source Source, List<Entry> Entries)> sources, Func<Entry, bool> counts)
    {
        var series = sources.Where(one => one.Entries.Any(counts))
            .ToImmutableDictionary(one => one.Source, one => Series.Of(one.Entries.Where(counts)));
        return new(series, series.Values.Aggregate(default(Counts), (total, one) => total + one.Total));
    }

    private static Name? ReadName(BinaryReader reader) =>
        reader.ReadString() is { Length: > 0 } spelling ? Name.Parse(spelling) : null;

    private static void WriteEntry(BinaryWriter writer, Entry entry, List<Period> periods)
    {
        writer.Write(periods.BinarySearch(entry.Period));
        entry.Counts.Write(writer);
        writer.Write(entry.IsRunningTotal);
        writer.Write(entry.Exposure is not null);
        if (entry.Exposure is var (exposed, completeness))
        {
            writer.Write(exposed);
            writer.Write(completeness);
        }

        writer.Write(entry.ExtractedAt?.UtcTicks ?? -1);
    }

    private static Entry ReadEntry(BinaryReader reader, List<Period> periods) => new(
        periods[reader.ReadInt32()],
        Counts.Read(reader),
        reader.ReadBoolean(),
        reader.ReadBoolean() ? new(reader.ReadDecimal(), reader.ReadDecimal()) : null,
        reader.ReadInt64() is >= 0 and var ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null);

    /// <summary>The parts that do not grow.</summary>
    private sealed record Facts(
        StudyRegistered Registration, StudyDescribed Description, Look? LastLook, Look? Signal, bool? SignalHolds,
        bool LimitReached,
        bool Revised, Review? Review, string? ClosedReason, decimal LargestSampleSize, int SummedPeriods);
}
