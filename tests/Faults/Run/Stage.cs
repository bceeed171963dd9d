using Npgsql;

namespace Sequential.Faults;

/// <summary>Everything that a run starts, all of it on loopback. Disposal ends every process, in whatever state.</summary>
internal sealed class Stage : IAsyncDisposable
{
    private readonly Stack<IAsyncDisposable> _owned = [];
    private string _database = "";

    public Journal Journal { get; } = new();

    public PrivatePostgres Postgres { get; private set; } = null!;

    /// <summary>Synchronous. Only a plan that breaks it has one.</summary>
    public PrivatePostgres Standby { get; private set; } = null!;

    public PrivateRabbitMq Broker { get; private set; } = null!;

    /// <summary>It leads to the primary. It has no pool, which a crash would leave full of dead connections.</summary>
    public NpgsqlDataSource Database { get; private set; } = null!;

    public Mailbox Mailbox { get; private set; } = null!;

    public Silos Silos { get; private set; } = null!;

    public Traffic Traffic { get; private set; } = null!;

    public async Task StartAsync(Plan plan, CancellationToken cancellation)
    {
        var onSmallDisk = plan.Faults.Contains(Fault.FullDisk);
        await Task.WhenAll(StartPostgresAsync(), StartBrokerAsync());
        cancellation.ThrowIfCancellationRequested();
        _database = await Postgres.CreateDatabaseAsync();
        Database = ConnectTo(Postgres);
        if (plan.HasStandby)
        {
            Standby = Own(await Postgres.AddStandbyAsync());
        }

        var database = plan.HasStandby ? $"{_database};Host=127.0.0.1:{Postgres.Port},127.0.0.1:{Standby.Port}" : _database;
        Mailbox = new(Broker.Uri);
        await Mailbox.SubscribeAsync();
        Silos = Own(new Silos(database, Broker.Uri) { Tool = plan.Released });
        await Silos.ReplaceAsync();
        Traffic = Own(new Traffic(Journal, Broker.Uri, Silos.AnyUrl));

        async Task StartPostgresAsync() => Postgres = Own(await PrivatePostgres.StartAsync(onSmallDisk));
        async Task StartBrokerAsync() => Broker = Own(await PrivateRabbitMq.StartAsync());
    }

    public Task RegisterAsync(IEnumerable<string> studies, CancellationToken cancellation) => Parallel.ForEachAsync(
        studies,
        new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation },
        (study, stop) => new(Traffic.Http.RegisterAsync(study, Silos.HealthyUrl, stop)));

    public Task PromoteStandbyAsync()
    {
        Database = ConnectTo(Standby);
        return Standby.PromoteAsync();
    }

    /// <summary>After a promotion: ends the old primary for good, and gives the new one a standby at that address.</summary>
    public async Task ReplaceOldPrimaryAsync()
    {
        var old = Postgres;
        await old.CrashAsync();
        Postgres = Standby;
        Standby = Own(await Postgres.AddStandbyAsync(old.Port));
    }

    public void Expect(bool holds, string otherwise)
    {
        if (!holds)
        {
            Journal.Violations.Enqueue(new(Breach.WrongAnswer, otherwise));
        }
    }

    /// <summary>Whether a query gives any row.</summary>
    public async Task<bool> ExistsAsync(string query, CancellationToken cancellation)
    {
        await using var command = Database.CreateCommand(query);
        return await command.ExecuteScalarAsync(cancellation) is not null;
    }

    public async ValueTask DisposeAsync()
    {
        if (_owned.TryPop(out var last))
        {
            try
            {
                await last.DisposeAsync();
            }
            finally
            {
                await DisposeAsync();
            }
        }
    }

    private NpgsqlDataSource ConnectTo(PrivatePostgres host) =>
        Own(NpgsqlDataSource.Create($"{_database};Port={host.Port};Pooling=false"));

    private T Own<T>(T part)
        where T : IAsyncDisposable
    {
        lock (_owned)
        {
            _owned.Push(part);
            return part;
        }
    }
}
