using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>A study's state as JSON, from which it is loaded without its events.</summary>
/// <remarks>It is only a cache of the log. One that is damaged, from another build or for another head is passed over.</remarks>
public static class Checkpoint
{
    /// <summary>Other code may fold the same events into another state, or know events that this code must stop at.</summary>
    private static readonly string Build = string.Concat(
        new[] { typeof(SequentialTest), typeof(Study), typeof(StudyState) }.Select(type => $"{type.Module.ModuleVersionId:N}"));

    private static readonly JsonSerializerOptions Json =
        new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull, IgnoreReadOnlyProperties = true };

    public static byte[] Write(StudyLog log)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(Saved.Of(Summary.SumUp(log.State)) with { Recent = log.State.Recent }, Json);
        return [.. Seal(json, log.Head), .. json];
    }

    /// <returns>The study at <paramref name="head"/>, or null if the bytes are not that.</returns>
    public static StudyLog? Read(ReadOnlySpan<byte> bytes, Head head) =>
        bytes[Math.Min(SHA256.HashSizeInBytes, bytes.Length)..] is var json && bytes.StartsWith(Seal(json, head))
            ? new(JsonSerializer.Deserialize<Saved>(json, Json)!.ToState(head.Version), head)
            : null;

    // A damaged count would still parse, and the next look would record it for good.
    private static byte[] Seal(ReadOnlySpan<byte> json, Head head) =>
        HMACSHA256.HashData(Encoding.UTF8.GetBytes(Build + head.Hash), json);

    private sealed record SavedSeries(string? Site, string? Stratum, ImmutableList<Entry> Entries)
    {
        public static SavedSeries Of(KeyValuePair<Source, Series> source) =>
            new(source.Key.Site?.Spelling, source.Key.Stratum?.Spelling, source.Value.Entries);
    }

    private sealed record SavedWait(string Site, bool IsAwaited, Period? From);

    /// <summary>All of a <see cref="StudyState"/> that does not follow from the rest.</summary>
    private sealed record Saved(
        StudyRegistered Registration, StudyDescribed Description, byte[] Test, Summary? Summary,
        ImmutableDictionary<string, string?> Submissions, PeriodKind? PeriodKind, SavedSeries[] Received, Period[] Held,
        Period[] CountedPeriods, Look? LastLook, decimal LargestSampleSize, Look? Signal, bool? SignalHolds, bool LimitReached,
        bool Revised, Review? Review, string? ClosedReason, WeekCalendar? Weeks, OnTimeOutcome? OnTimeOutcome,
        IReadOnlyList<BaselineRate>? Rates, SavedWait[] Waits, ImmutableList<Correction> Corrections,
        ImmutableList<string[]> Withdrawn, bool LabelledAfterData, byte[] Points, AdjustedEstimate? Adjusted)
    {
        public RecentSubmissions Recent { get; init; } = RecentSubmissions.None;

        public static Saved Of(StudyState state) => new(
            state.Registration, state.Description, state.Tests.Resolve().Save(),
            state.Summary is { } summary ? summary with { Points = [] } : null, state.Submissions,
            state.PeriodKind, [.. state.Received.Sources.Select(SavedSeries.Of)],
            [.. state.Uncounted.Keys], [.. state.CountedPeriods], state.LastLook, state.LargestSampleSize, state.Signal,
            state.SignalHolds, state.LimitReached, state.Revised, state.Review, state.ClosedReason, state.Weeks,
            state.OnTimeOutcome,
            ReferenceEquals(state.Rates, state.Registration.BaselineRates) ? null : state.Rates,
            [.. state.Waits.Select(wait => new SavedWait(wait.Site.Spelling, wait.IsAwaited, wait.From))], state.Corrections,
            state.Withdrawn, state.LabelledAfterData, MemoryMarshal.AsBytes((state.Summary?.Points ?? []).AsSpan()).ToArray(),
            state.Tests.Adjusted);

        public StudyState ToState(long version)
        {
            var start = Evolution.Evolve(null, Registration).WithoutInputs();
            start = Rates is null ? start : start.WithRates(Rates);
            start = Waits is []
                ? start
                : start.WithWaits([.. Waits.Select(wait => new Wait(Name.Parse(wait.Site), wait.IsAwaited, wait.From))]);
            var received = Ledger.Of(Received.Select(one => (Source.Of(one.Site, one.Stratum), Series.Of(one.Entries))));
            return start with
            {
                Version = version,
                Description = Description,
                Sites = start.Sites.Union(received.Sources.Keys.Select(source => source.Site).OfType<Name>()),
                Strata = start.Strata.Union(received.Sources.Keys.Select(source => source.Stratum).OfType<Name>()),
                Tests = new(start.Tests.Resolve().Resume(Test), Adjusted),
                Summary = Summary is null ? null : Summary with { Points = [.. MemoryMarshal.Cast<byte, Point>(Points)] },
                Submissions = Submissions,
                PeriodKind = PeriodKind,
                Weeks = Weeks,
                Received = received,
                Counted = Held is [] ? received : WithoutHeld(received),
                Uncounted = Held.ToImmutableSortedDictionary(period => period, period => Reporting(period, received)),
                CountedPeriods = [.. CountedPeriods],
                LastLook = LastLook,
                LargestSampleSize = LargestSampleSize,
                Signal = Signal,
                SignalHolds = SignalHolds,
                LimitReached = LimitReached,
                Revised = Revised,
                Review = Review,
                ClosedReason = ClosedReason,
                OnTimeOutcome = OnTimeOutcome,
                Corrections = Corrections,
                Withdrawn = Withdrawn,
                Recent = Recent,
                LabelledAfterData = LabelledAfterData,
            };
        }

        private static ImmutableHashSet<Source> Reporting(Period period, Ledger received) =>
            [.. received.Sources.Where(source => source.Value.Find(period) is not null).Select(source => source.Key)];

        private Ledger WithoutHeld(Ledger received) => Ledger.Of(
            from source in received.Sources
            let counted = source.Value.Entries.RemoveAll(entry => Array.BinarySearch(Held, entry.Period) >= 0)
            where counted.Count > 0
            select (source.Key, Series.Of(counted)));
    }
}
