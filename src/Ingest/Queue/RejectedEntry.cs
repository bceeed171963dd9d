using System.Security.Cryptography;
using System.Text;

namespace Sequential.Ingest;

/// <summary>A borrowed message without its body, which waits in a file at <paramref name="Offset"/> if it is needed.</summary>
internal sealed record RejectedEntry(ulong Delivery, RejectedMessage View, ReportMessage Envelope, long Offset)
{
    private const int ExcerptLength = 200;

    public static RejectedEntry Of(ulong delivery, ReportMessage message, Rejection rejection, long offset)
    {
        var start = Encoding.UTF8.GetString(message.Body.AsSpan(0, Math.Min(message.Body.Length, 4 * ExcerptLength)));
        var view = new RejectedMessage(
            IdOf(message), rejection.At, message.Sender, rejection.Study, rejection.Submission, rejection.Reason,
            message.Body.Length, ReportMessage.Excerpt(start, ExcerptLength));
        return new(delivery, view, message with { Body = [] }, offset);
    }

    public ReportMessage Restore(FileStream bodies)
    {
        var body = new byte[View.Bytes];
        lock (bodies)
        {
            bodies.Position = Offset;
            bodies.ReadExactly(body);
        }

        return Envelope with { Body = body };
    }

    // From the content, so that it survives a retry, and a message that the broker put in the queue has one too.
    private static string IdOf(ReportMessage message)
    {
        var origin = Encoding.UTF8.GetBytes($"{message.Sender}\n{message.Properties.MessageId}");
        return Convert.ToHexStringLower(SHA256.HashData([.. SHA256.HashData(message.Body), .. origin]), 0, 8);
    }
}
