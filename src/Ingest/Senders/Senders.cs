using Npgsql;

namespace Sequential.Ingest;

/// <summary>Holds the queue's senders to the sites that an admin has bound them to.</summary>
public sealed class Senders(
    Database database, StudyCommands commands, ProtocolSubmissions protocols, ReleaseLevel level, TimeProvider clock,
    bool onlyBound)
{
    private const string Columns = "broker_user, sites, bound_at, bound_by, ended_at, ended_by";

    private const string End = $"""
        update sequential.senders set (ended_at, ended_by) = (now(), $2) where broker_user = $1 and ended_at is null
        returning {Columns}
        """;

    /// <summary>Bounds how long a node goes on with a binding that was narrowed or ended.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private (long Since, Task<Dictionary<string, SiteLimit?>> Limits)? _known;

    /// <summary>Oldest first, ended ones included.</summary>
    public ValueTask<List<Sender>> ListAsync() =>
        database.Command($"select {Columns} from sequential.senders order by position").Rows(Read).ToListAsync();

    /// <summary>Replaces any binding that the user has.</summary>
    public async Task<Outcome<Sender>> SetAsync(SenderRequest request, string by)
    {
        List<Problem> problems = [.. Problems(request.User), .. SiteLimit.Problems(request.Sites, "A sender")];
        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        if (await level.RequireAsync(ReleaseLevel.Second) is { } upgrading)
        {
            return upgrading;
        }

        return Forgetting(await database.DurablyAsync(async transaction =>
        {
            await transaction.Command("lock table sequential.senders in share row exclusive mode").RunAsync();
            await transaction.Command(End, request.User, by).RunAsync();
            return await transaction
                .Command(
                    $"insert into sequential.senders (broker_user, sites, bound_by) values ($1, $2, $3) returning {Columns}",
                    request.User, SiteLimit.Spellings(request.Sites), by)
                .Rows(Read).SingleAsync();
        }));
    }

    public async Task<Outcome<Sender>> EndAsync(string? user, string by)
    {
        if (Problems(user) is [_, ..] problems)
        {
            return Refusal.Invalid(problems);
        }

        return await database.DurablyAsync(End, [user, by], Read) is [var ended]
            ? Forgetting(ended)
            : Refusal.NotFound("user", $"No sender named {Text.Quote(user ?? "")} is bound.");
    }

    /// <summary>Submits a queued message under its sender's limits. A dry run is the feed's own probe, and has none.</summary>
    /// <returns>The warnings about what was stored.</returns>
    internal async Task<Outcome<List<Warning>>> SubmitAsync(Submission submission, string sender, bool dryRun)
    {
        if (submission.Accepted is not null)
        {
            return DataQuality.OnlyAnalystsAccept;
        }

        try
        {
            var limits = await LimitsForAsync(submission, sender);
            if (!limits.TryGetValue(sender, out var sites) && onlyBound && !dryRun)
            {
                return NotBound(sender);
            }

            if (submission.Protocol is not null)
            {
                var imported = await protocols.SubmitAsync(submission, sender, sites, CancellationToken.None);
                return imported.Select(done => done.Warnings.ToList());
            }

            return (await commands.SubmitAsync(submission, sender, dryRun, sites)).Select(done => done.Receipt.Warnings.ToList());
        }
        catch (Exception fault) when (Database.IsUnavailable(fault))
        {
            return Database.Unreachable;
        }
    }

    private static Refusal NotBound(string sender)
    {
        var message = sender == ReportMessage.SenderOf(null)
            ? "This server takes messages only from bound senders, and this one has no user-id property."
            : "This server takes messages only from bound senders. Bind this one with 'sequential senders bind'.";
        return new(RefusalKind.Forbidden, [new("", message)]);
    }

    /// <summary>A rejection lasts until someone retries it, so it must not come from a binding that was just widened.</summary>
    private async Task<Dictionary<string, SiteLimit?>> LimitsForAsync(Submission submission, string sender)
    {
        var asked = clock.GetTimestamp();
        var limits = await LimitsAsync(since: asked - (long)(Lifetime.TotalSeconds * clock.TimestampFrequency));
        var wouldRefuse = limits.TryGetValue(sender, out var known) ? known?.Check(submission) is not null : onlyBound;
        return wouldRefuse ? await LimitsAsync(since: asked) : limits;
    }

    private static List<Problem> Problems(string? user)
    {
        var fault = string.IsNullOrWhiteSpace(user) ? "The broker's user is required." : Text.Fault(user, Name.MaxLength);
        return fault is null ? [] : [new("user", fault)];
    }

    private static Sender Read(NpgsqlDataReader row) => new(
        row.GetString(0), row.GetFieldValue<string[]>(1), row.GetFieldValue<DateTimeOffset>(2), row.GetString(3),
        row.GetFieldValue<DateTimeOffset?>(4), row.IsDBNull(5) ? null : row.GetString(5));

    private Sender Forgetting(Sender changed)
    {
        lock (_lock)
        {
            _known = null;
            return changed;
        }
    }

    /// <summary>
    /// The bindings in force, by the identity that events record, from a read that began no earlier than asked.
    /// </summary>
    private Task<Dictionary<string, SiteLimit?>> LimitsAsync(long since)
    {
        lock (_lock)
        {
            if (_known is not { Limits.IsFaulted: false } known || known.Since < since)
            {
                known = (clock.GetTimestamp(), Task.Run(ReadLimitsAsync));
                _known = known;
            }

            return known.Limits;
        }
    }

    private async Task<Dictionary<string, SiteLimit?>> ReadLimitsAsync() => await database
        .Command($"select {Columns} from sequential.senders where ended_at is null").Rows(Read).ToDictionaryAsync(
            sender => ReportMessage.SenderOf(sender.User),
            sender => sender.Sites.Count == 0 ? null : new SiteLimit([.. sender.Sites.Select(Name.Parse)]));
}
