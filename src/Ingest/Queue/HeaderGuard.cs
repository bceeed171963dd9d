using System.Buffers.Binary;
using System.Text;
using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>Wraps a message's headers in one opaque header if the client could not decode them.</summary>
/// <remarks>
/// The client decodes headers in its connection's loop, where a fault drops the connection before anyone sees the message. The
/// broker then delivers it again, for ever.
/// </remarks>
internal static class HeaderGuard
{
    /// <summary>Holds the sender's table of headers, as AMQP encoded it, in base64.</summary>
    public const string Wrapper = "x-undecodable-headers";

    /// <summary>A frame starts with its type, its channel and its length.</summary>
    public const int FrameStart = 7;

    private const byte ContentHeader = 2;
    private const int PropertiesStart = FrameStart + 12;
    private const int ContentType = 0x8000, ContentEncoding = 0x4000, Headers = 0x2000;

    /// <summary>The client decodes by recursion, and an overflow of the stack would end the process.</summary>
    private const int MostTablesAndArrays = 500;

    /// <returns>The length of the body that follows, if <paramref name="frame"/> is a message's header.</returns>
    public static long? BodyBytes(byte[] frame) =>
        frame[0] == ContentHeader ? BinaryPrimitives.ReadInt64BigEndian(frame.AsSpan(PropertiesStart - sizeof(long))) : null;

    /// <param name="frame">One whole frame from the broker.</param>
    public static byte[] Guard(byte[] frame)
    {
        var flags = frame[0] == ContentHeader ? BinaryPrimitives.ReadUInt16BigEndian(frame.AsSpan(PropertiesStart)) : 0;
        if ((flags & Headers) == 0)
        {
            return frame;
        }

        var start = PropertiesStart + 2;
        start += (flags & ContentType) == 0 ? 0 : 1 + frame[start];
        start += (flags & ContentEncoding) == 0 ? 0 : 1 + frame[start];
        var end = start + 4 + BinaryPrimitives.ReadInt32BigEndian(frame.AsSpan(start));
        var table = frame.AsSpan(start..end);

        // Each inner table or array starts with its letter and a zero, so this is at least their number, and so their depth.
        if (table.Count("F\0"u8) + table.Count("A\0"u8) <= MostTablesAndArrays && CanDecode(frame.AsSpan(PropertiesStart..^1)))
        {
            return frame;
        }

        var text = Sized(Encoding.ASCII.GetBytes(Convert.ToBase64String(table)));
        var wrapped = Sized([(byte)Wrapper.Length, .. Encoding.ASCII.GetBytes(Wrapper), (byte)'S', .. text]);
        return [.. frame[..3], .. Sized([.. frame[FrameStart..start], .. wrapped, .. frame[end..^1]]), frame[^1]];
    }

    private static bool CanDecode(ReadOnlySpan<byte> properties)
    {
        try
        {
            _ = new ReadOnlyBasicProperties(properties);
            return true;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return false;
        }
    }

    private static byte[] Sized(ReadOnlySpan<byte> bytes)
    {
        byte[] sized = [0, 0, 0, 0, .. bytes];
        BinaryPrimitives.WriteInt32BigEndian(sized, bytes.Length);
        return sized;
    }
}
