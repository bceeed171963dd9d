using System.Data.Common;
using JasperFx.Events;
using Marten;
using Marten.Events;
using Marten.Internal;
using Sequential.Contracts;
using Weasel.Storage;

namespace Sequential.Grains;

/// <summary>Adds a study's events to a transaction, as Marten's own statements. A stale version fails the transaction.</summary>
/// <remarks>
/// <c>session.Events.Append</c> would first read each stream's version, which the events already say, or else call a function
/// for each stream, which costs PostgreSQL more than plain inserts.
/// </remarks>
internal static class Appends
{
    /// <param name="session">The transaction.</param>
    /// <param name="key">The study's stream.</param>
    /// <param name="events">In order, each with its link in the chain.</param>
    /// <param name="id">Kept as the first event's id.</param>
    public static void Append(
        this IDocumentSession session, string key, IReadOnlyList<(StudyEvent Fact, RecordedEvent Headers)> events,
        Guid? id = null)
    {
        var marten = (IMartenSession)session;
        var (types, storage) = ((IEventRegistry)marten.Options.Events, marten.EventStorage());
        var stream = new StreamAction(key, StreamActionType.Append) { TenantId = marten.TenantId };
        foreach (var (fact, headers) in events)
        {
            stream.AddEvent(WithHeaders(types.BuildEvent(fact), headers));
        }

        var before = events[0].Headers.Version - 1;
        stream.Events[0].Id = id ?? stream.Events[0].Id;
        stream.PrepareEvents(before, types, sequences: [], marten);
        session.QueueOperation(before == 0 ? storage.InsertStream(stream) : new Advance(storage, stream));
        foreach (var next in stream.Events)
        {
            session.QueueOperation(storage.QuickAppendEventWithVersion(stream, next));
        }
    }

    private static IEvent WithHeaders(IEvent stored, RecordedEvent recorded)
    {
        stored.SetHeader("study", recorded.Study);
        stored.SetHeader("at", UtcTime.Format(recorded.At));
        stored.SetHeader("by", recorded.By);
        stored.SetHeader("submission", recorded.Submission);
        stored.SetHeader("hash", recorded.Hash);
        if (recorded.PreviousHash is { } previous)
        {
            stored.SetHeader("previousHash", previous);
        }

        return stored;
    }

    /// <summary>Moves a stream on from its expected version.</summary>
    /// <remarks>Marten's own check counts the rows that the whole batch changed, and so guards only its first stream.</remarks>
    private sealed class Advance(IEventStorage storage, StreamAction stream) : IStorageOperation
    {
        private readonly IStorageOperation _update = storage.UpdateStreamVersion(stream);

        public Type DocumentType => _update.DocumentType;

        public Weasel.Core.OperationRole Role() => _update.Role();

        public void ConfigureCommand(Weasel.Core.ICommandBuilder builder, IStorageSession session) =>
            _update.ConfigureCommand(builder, session);

        public async Task PostprocessAsync(DbDataReader reader, IList<Exception> exceptions, CancellationToken token)
        {
            if (!await reader.ReadAsync(token))
            {
                exceptions.Add(new JasperFx.ConcurrencyException(
                    $"The log of {Text.Quote(stream.Key!)} does not end at version {stream.ExpectedVersionOnServer}."));
            }
        }
    }
}
