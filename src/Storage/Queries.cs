using System.Runtime.CompilerServices;
using System.Text.Json;
using Npgsql;

namespace Sequential.Storage;

public static class Queries
{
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

    internal static T Json<T>(this NpgsqlDataReader row, int column) =>
        JsonSerializer.Deserialize<T>(row.GetFieldValue<byte[]>(column), SequentialJson.Options)
        ?? throw new InvalidDataException($"Column {row.GetName(column)} holds a JSON null.");
}
