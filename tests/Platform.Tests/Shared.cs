using Npgsql;

namespace Sequential.Platform.Tests;

/// <summary>Services that tests share because they are slow to start. A test that stops one starts its own.</summary>
internal static class Shared
{
    private static readonly Lazy<Task<PrivatePostgres>> Postgres = new(() => UntilExit(PrivatePostgres.StartAsync()));
    private static readonly Lazy<Task<PrivateRabbitMq>> RabbitMq = new(() => UntilExit(PrivateRabbitMq.StartAsync()));
    private static readonly Lazy<Task<string?>> Template = new(MigrateTemplateAsync);

    /// <summary>The broker. Take a virtual host of your own in it.</summary>
    public static Task<PrivateRabbitMq> BrokerAsync() => RabbitMq.Value;

    /// <summary>The connection string of a new database that has been migrated.</summary>
    public static async Task<string> DatabaseAsync() => await (await Postgres.Value).CreateDatabaseAsync(await Template.Value);

    public static async Task<string> EmptyDatabaseAsync() => await (await Postgres.Value).CreateDatabaseAsync();

    private static async Task<string?> MigrateTemplateAsync()
    {
        var connectionString = await EmptyDatabaseAsync();
        await using var database = new Database(connectionString);
        await Migrations.ApplyAsync(database, default);
        return new NpgsqlConnectionStringBuilder(connectionString).Database;
    }

    private static async Task<T> UntilExit<T>(Task<T> starting)
        where T : IAsyncDisposable
    {
        var service = await starting;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => service.DisposeAsync().AsTask().Wait();
        return service;
    }
}
