namespace Sequential.Files;

/// <summary>
/// A file that throws when it is read past its end, where a parser of damaged input might go on reading for ever.
/// </summary>
internal sealed class FiniteStream(Stream file) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer) =>
        file.Read(buffer) is var read && (read > 0 || buffer.IsEmpty) ? read : throw new EndOfStreamException();

    public override int ReadByte() => file.ReadByte() is >= 0 and var value ? value : throw new EndOfStreamException();

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
