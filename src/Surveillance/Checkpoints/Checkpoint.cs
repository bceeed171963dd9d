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
        var json = JsonSerializer.SerializeToUtf8Bytes(SavedStudy.Of(Summary.SumUp(log.State)), Json);
        return [.. Seal(json, log.Head), .. json];
    }

    /// <returns>The study at <paramref name="head"/>, or null if the bytes are not that.</returns>
    public static StudyLog? Read(ReadOnlySpan<byte> bytes, Head head)
    {
        var json = bytes[Math.Min(SHA256.HashSizeInBytes, bytes.Length)..];
        if (!bytes.StartsWith(Seal(json, head)))
        {
            return null;
        }

        return new(JsonSerializer.Deserialize<SavedStudy>(json, Json)!.ToState(head.Version), head);
    }

    // A damaged count would still parse, and the next look would record it for good.
    private static byte[] Seal(ReadOnlySpan<byte> json, Head head) =>
        HMACSHA256.HashData(Encoding.UTF8.GetBytes(Build + head.Hash), json);
}
