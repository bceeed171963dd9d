using Npgsql;

namespace Sequential.Storage;

/// <summary>Orders work that spans many studies, across all nodes. Work on different subjects goes on side by side.</summary>
/// <remarks>
/// A turn waits only for earlier ones, so none can deadlock. It is held by a database session, and so ends with its node.
/// </remarks>
public sealed class Turns(Database database, TimeProvider clock) : IDisposable
{
    /// <summary>The first key of the advisory lock that holds a turn, as in imports.sql. The second is its number.</summary>
    internal const int Locks = 0x5345_5106;

    /// <summary>Under this lock a turn gets its number, so that every later one sees it.</summary>
    private const long Numbering = 0x5345_5155_454E_06;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>Each turn has a connection of the pool, and commits need the rest.</summary>
    private readonly SemaphoreSlim _connections = new(6);

    /// <summary>Waits until all earlier work on any of <paramref name="subjects"/> has ended.</summary>
    public async Task<Turn> TakeAsync(IReadOnlyList<string> subjects, CancellationToken cancellation)
    {
        await _connections.WaitAsync(cancellation);
        var turn = new Turn(database, _connections);
        try
        {
            await turn.Connection.OpenAsync(cancellation);
            await JoinAsync(turn, subjects);
            var ahead = await AheadOfAsync(turn, cancellation);
            while (ahead.Count > 0)
            {
                await Task.Delay(Pause, clock, cancellation);
                ahead = await StillHeldAsync(turn.Connection, ahead, cancellation);
            }

            return turn;
        }
        catch
        {
            await turn.DisposeAsync();
            throw;
        }
    }

    public void Dispose() => _connections.Dispose();

    private static async Task JoinAsync(Turn turn, IReadOnlyList<string> subjects)
    {
        await using var transaction = await turn.Connection.BeginTransactionAsync();
        await transaction.Command($"select pg_advisory_xact_lock({Numbering})").RunAsync();
        await transaction.Command("delete from sequential.turns where not sequential.is_held(number)").RunAsync();
        turn.Number = await transaction
            .Command(
                $"insert into sequential.turns (subjects) values ($1) returning number, pg_advisory_lock({Locks}, number)",
                [subjects.ToArray()])
            .Rows(row => row.GetInt32(0)).SingleAsync();
        await transaction.CommitAsync();
    }

    private static ValueTask<List<int>> AheadOfAsync(Turn turn, CancellationToken cancellation) => new NpgsqlCommand(
            """
            select earlier.number from sequential.turns as earlier, sequential.turns as own
            where own.number = $1 and earlier.number < $1
                and exists (select unnest(earlier.subjects) intersect select unnest(own.subjects))
            """,
            turn.Connection)
        .With([turn.Number]).Rows(row => row.GetInt32(0), cancellation).ToListAsync(cancellation);

    private static ValueTask<List<int>> StillHeldAsync(NpgsqlConnection connection, List<int> turns, CancellationToken stop) =>
        new NpgsqlCommand("select number from unnest($1) as number where sequential.is_held(number)", connection)
            .With([turns]).Rows(row => row.GetInt32(0), stop).ToListAsync(stop);
}
