using System.Text.Unicode;
using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>A message as its sender published it.</summary>
/// <param name="Body">Its bytes.</param>
/// <param name="Properties">Its AMQP properties.</param>
/// <param name="User">The sender's broker user, if the broker vouched for one.</param>
internal sealed record ReportMessage(byte[] Body, IReadOnlyBasicProperties Properties, string? User)
{
    public const int MaxBytes = JsonInput.MaxBytes;

    /// <summary>What RabbitMQ gives a message that names none.</summary>
    private const int UsualPriority = 4;

    /// <summary>The identity that events record.</summary>
    public string Sender => SenderOf(User);

    /// <summary>Only one such message is parsed in memory at a time.</summary>
    public bool IsLarge => Body.Length > 256 * 1024;

    public static string SenderOf(string? user) => string.IsNullOrEmpty(user) ? "amqp" : $"amqp:{Excerpt(user, Name.MaxLength)}";

    /// <summary>A sender's text, printable and no longer than <paramref name="length"/>.</summary>
    public static string Excerpt(string text, int length)
    {
        var shown = Text.Printable(text.Length > length ? text[..(length + 1)] : text);
        return shown.Length <= length ? shown : Text.Printable(shown[..(length - 1)]) + "…";
    }

    /// <summary>Why the way it came calls for setting it aside. A retry, which is a person's choice, does not ask this.</summary>
    public Refusal? Objection(bool brokerHonoursPriority)
    {
        if (Properties.Headers?.ContainsKey(HeaderGuard.Wrapper) == true)
        {
            return Refusal.Invalid(
                "", "Its AMQP headers cannot be decoded. Sequential uses none, so a retry stores it as it is.");
        }

        if (brokerHonoursPriority && Properties.Priority > UsualPriority)
        {
            return Refusal.Invalid(
                "", "Its priority lets it overtake its study's earlier messages. Retry it once those are stored.");
        }

        return null;
    }

    /// <summary>The content type is not consulted: many clients send none, or a default that means nothing.</summary>
    public Outcome<Submission> Read()
    {
        if (Body.Length > MaxBytes)
        {
            return Refusal.TooLarge("", "A message can be at most 32 MiB. Split it by period.");
        }

        if (!Utf8.IsValid(Body))
        {
            return Refusal.Invalid("", "The body is not UTF-8 text. Send plain JSON, uncompressed.");
        }

        var read = Parse();
        if (read.Value is not { Id: null } submission)
        {
            return read;
        }

        return Properties.MessageId switch
        {
            null or "" => Refusal.Invalid("id", "An id is required, in the body or as the AMQP message id."),

            // The client has replaced bytes that are not UTF-8, so two such ids could look the same.
            var id when id.Contains('\uFFFD', StringComparison.Ordinal) =>
                Refusal.Invalid("id", "The message id is not UTF-8 text."),
            var id => submission with { Id = id },
        };
    }

    // Parsing depends on the bytes alone. A fault that escaped would come again with every delivery, and stop the queue.
    private Outcome<Submission> Parse()
    {
        try
        {
            return JsonInput.Read<Submission>(Body);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return Refusal.Invalid("", $"The body cannot be read: {Outage.Cause(fault)}");
        }
    }
}
