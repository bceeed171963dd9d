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
        var state = Summary.SumUp(log.State);
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Build + log.Head.Hash);
        var facts = JsonSerializer.SerializeToUtf8Bytes(Facts.Of(state), SequentialJson.Stored);
        writer.Write7BitEncodedInt(facts.Length);
        writer.Write(facts);
        var sources = Roster.SourcesOf(state);
        writer.Write(Roster.Write(state, sources));
        foreach (var source in sources)
        {
            state.Received[source].Write(writer);
        }

        writer.WriteAll(state.Uncounted, held => held.Key.Write(writer));
        writer.Write(state.Summary is not null);
        state.Summary?.Write(writer);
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
        var facts = JsonSerializer.Deserialize<Facts>(reader.ReadBytes(reader.Read7BitEncodedInt()), SequentialJson.Options)
            ?? throw new JsonException();
        var roster = Roster.Read(reader.ReadString());
        var received = roster.Blank.WithAll([.. roster.Sources.Select(_ => Series.Read(reader))]);
        var held = reader.ReadAll(Period.Read);
        var summary = reader.ReadBoolean() ? Summary.Read(reader) : null;
        var start = Evolution.Evolve(null, facts.Registration);
        return start with
        {
            Registration = facts.Registration with { Sites = roster.ListedSpellings },
            Version = version,
            Description = facts.Description,
            ListedSites = roster.Listed,
            Sites = roster.Sites,
            Strata = roster.Strata,
            Tests = new(SequentialTest.Restore(start.Design, facts.Registration.CriticalValue, reader)),
            Summary = summary,
            Submissions = facts.Submissions,
            PeriodKind = facts.PeriodKind,
            Received = received,
            Counted = held is [] ? received : Without(held, received),
            Uncounted = start.Uncounted.AddRange(held.Select(period => KeyValuePair.Create(period, Reporting(period, received)))),
            CountedPeriods = roster.CountedPeriods,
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

    private static Ledger Without(Period[] held, Ledger received) => Ledger.Of(
        from source in received.Sources
        let counted = source.Value.Entries.Where(entry => Array.BinarySearch(held, entry.Period) < 0).ToArray()
        where counted.Length > 0
        select (source.Key, Series.Of(counted)));

    private static ImmutableHashSet<Source> Reporting(Period period, Ledger received) =>
        [.. received.Sources.Where(source => source.Value.Find(period) is not null).Select(source => source.Key)];

    /// <summary>All but the roster and the counts.</summary>
    private sealed record Facts(
        StudyRegistered Registration, StudyDescribed Description, ImmutableDictionary<string, string?> Submissions,
        Look? LastLook, Look? Signal, bool? SignalHolds, bool LimitReached, bool Revised, Review? Review, string? ClosedReason,
        decimal LargestSampleSize, PeriodKind? PeriodKind)
    {
        public static Facts Of(StudyState state) => new(
            state.Registration with { Sites = [] }, state.Description, state.Submissions,
            state.LastLook, state.Signal, state.SignalHolds, state.LimitReached, state.Revised, state.Review, state.ClosedReason,
            state.LargestSampleSize, state.PeriodKind);
    }
}
