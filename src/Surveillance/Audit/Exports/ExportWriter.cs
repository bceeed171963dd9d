using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>Makes an export's lines, without their line feeds, and keeps the tally that the trailer states.</summary>
public sealed class ExportWriter : IDisposable
{
    private readonly IncrementalHash _frame = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private long _studies;
    private long _events;

    public ExportTrailer Trailer => new(_studies, _events, Convert.ToHexStringLower(_frame.GetCurrentHash()));

    public static ReadOnlyMemory<byte> ReadModel(JsonElement rows) => Canonical(new ExportMark(ReadModel: rows));

    public ReadOnlyMemory<byte> Header(ExportHeader header) => Hashed(Canonical(header));

    public ReadOnlyMemory<byte> Protocol(JsonElement recorded) => Hashed(Canonical(new ExportMark(Protocol: recorded)));

    public ReadOnlyMemory<byte> Event(JsonElement recorded)
    {
        CountEvent();
        return CanonicalJson.Bytes(recorded);
    }

    internal void CountEvent() => _events++;

    public ReadOnlyMemory<byte> Head(StudyHead head)
    {
        _studies++;
        return Hashed(Canonical(new ExportMark(Head: head)));
    }

    public ReadOnlyMemory<byte> End() => Canonical(new ExportMark(End: Trailer));

    public void Dispose() => _frame.Dispose();

    private static ReadOnlyMemory<byte> Canonical<T>(T value) =>
        CanonicalJson.Bytes(JsonSerializer.SerializeToElement(value, StrictJson.Stored));

    private ReadOnlyMemory<byte> Hashed(ReadOnlyMemory<byte> line)
    {
        _frame.AppendData(line.Span);
        _frame.AppendData("\n"u8);
        return line;
    }
}
