using System.Runtime.CompilerServices;
using System.Text.Json;
using Npgsql;

namespace Sequential.Storage;

public static class Queries
{
    public static NpgsqlCommand Command(
        this NpgsqlTransaction transaction, string sql, params ReadOnlySpan<object?> parameters) =>
        new NpgsqlCommand(sql, transaction.Connection).With(parameters);

    /// <summary>Runs the command, and disposes of it.</summary>
    /// <returns>The number of rows that it changed.</returns>
    public static async Task<int> RunAsync(this NpgsqlCommand command, CancellationToken cancellation = default)
    {
        await using (command)
        {
            return await command.ExecuteNonQueryAsync(cancellation);
        }
    }

    /// <summary>Runs the command, streams its rows, and disposes of it.</summary>
    public static async IAsyncEnumerable<T> Rows<T>(
        this NpgsqlCommand command, Func<NpgsqlDataReader, T> map,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await using (command)
        {
            await using var reader = await command.ExecuteReaderAsync(cancellation);
            while (await reader.ReadAsync(cancellation))
            {
                yield return map(reader);
            }
        }
    }

    public static T Json<T>(this NpgsqlDataReader row, int column) =>
        JsonSerializer.Deserialize<T>(row.GetFieldValue<byte[]>(column), SequentialJson.Options)
        ?? throw new InvalidDataException($"Column {row.GetName(column)} holds a JSON null.");

    internal static NpgsqlCommand With(this NpgsqlCommand command, ReadOnlySpan<object?> parameters)
    {
        foreach (var parameter in parameters)
        {
            command.Parameters.Add(new() { Value = parameter ?? DBNull.Value });
        }

        return command;
    }
}
