using System.Text;
using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>Why a message was rejected, and the headers that say so on its copy in the rejected queue.</summary>
/// <param name="Reason">The latest reason.</param>
/// <param name="At">When it was first rejected, which is the order of a retry.</param>
/// <param name="Study">The study that it names, if it could be read.</param>
/// <param name="Submission">Its submission's id, if it could be read.</param>
internal sealed record Rejection(string Reason, DateTimeOffset? At, string? Study, string? Submission)
{
    private const string Prefix = "x-sequential-";
    private const string ReasonHeader = Prefix + "reason";
    private const string AtHeader = Prefix + "rejected-at";
    private const string StudyHeader = Prefix + "study";
    private const string SubmissionHeader = Prefix + "submission";
    private const string UserHeader = Prefix + "user-id";
    private const string ExpirationHeader = Prefix + "expiration";
    private const string DroppedHeader = Prefix + "properties-dropped";

    private const int ProblemsShown = 5;

    /// <summary>All properties must fit in one frame, which is 128 KiB unless the broker says otherwise.</summary>
    private const int LargestPropertiesBytes = 120 * 1024;

    public static Rejection Of(Submission? submission, Refusal refusal, DateTimeOffset at)
    {
        var more = refusal.Problems.Count - ProblemsShown;
        var reason = ReportMessage.Excerpt(string.Join(' ', refusal.Problems.Take(ProblemsShown)), 2_000);
        return new(
            more > 0 ? $"{reason} And {more} more." : reason,
            at,
            AddresseeOf(submission),
            submission?.Id is { } id ? ReportMessage.Excerpt(id, Limits.IdLength) : null);
    }

    /// <summary>Reads a rejected copy. Its headers count only if the broker vouches that the server wrote them.</summary>
    public static (ReportMessage Message, Rejection Rejection) Unlabel(
        byte[] body, IReadOnlyBasicProperties properties, string serverUser)
    {
        if (properties.UserId == serverUser && Header(ReasonHeader) is { } reason)
        {
            var sent = new BasicProperties(properties) { Expiration = Header(ExpirationHeader) };
            return (
                new(body, sent, Header(UserHeader)),
                new(reason, UtcTime.Parse(Header(AtHeader)), Header(StudyHeader), Header(SubmissionHeader)));
        }

        var message = new ReportMessage(body, properties, properties.UserId);
        var cause = Header("x-first-death-reason") is { } death
            ? $"The broker took it out of the reports queue ({death})."
            : "It was put in this queue by something other than the server.";
        return (message, Of(message.Read().Value, Refusal.Invalid("", cause), default) with { At = null });

        string? Header(string name) =>
            properties.Headers?.TryGetValue(name, out var value) == true && value is byte[] text
                ? Encoding.UTF8.GetString(text)
                : null;
    }

    /// <summary>The sender's properties, with this rejection added.</summary>
    public BasicProperties Label(ReportMessage message, string serverUser)
    {
        var sent = message.Properties;
        var headers =
            sent.Headers?.Where(header => !header.Key.StartsWith(Prefix, StringComparison.Ordinal)).ToDictionary() ?? [];
        var whole = Label(new(sent) { Headers = headers }, message, serverUser);
        if (CanBeSent(whole))
        {
            return whole;
        }

        var id = sent.MessageId is { } text && Encoding.UTF8.GetByteCount(text) <= byte.MaxValue ? text : null;
        return Label(
            new() { MessageId = id, Headers = new Dictionary<string, object?> { [DroppedHeader] = true } }, message, serverUser);
    }

    /// <summary>A protocol is shown as its name and a slash, with which its studies' names begin.</summary>
    private static string? AddresseeOf(Submission? submission)
    {
        var name = submission is { Study: null, Protocol: { } protocol } ? $"{protocol.Trim()}/" : submission?.Study;
        if (name is null)
        {
            return null;
        }

        return Name.OfStudy(name).Value?.Spelling ?? ReportMessage.Excerpt(name, Name.MaxLength);
    }

    // Text that was not UTF-8 grows when the client decodes it, and may no longer fit its field.
    private static bool CanBeSent(IAmqpWriteable properties)
    {
        try
        {
            var size = properties.GetRequiredBufferSize();
            return size <= LargestPropertiesBytes && properties.WriteTo(new byte[size]) > 0;
        }
        catch (Exception)
        {
            return false;
        }
    }

    private BasicProperties Label(BasicProperties copy, ReportMessage message, string serverUser)
    {
        // The broker lets nobody publish under another's user id, and would drop the copy at the sender's expiration.
        copy.UserId = serverUser;
        copy.Expiration = null;
        (string Name, string? Value)[] labels =
        [
            (ReasonHeader, Reason),
            (AtHeader, At is { } at ? UtcTime.Format(at) : null),
            (StudyHeader, Study),
            (SubmissionHeader, Submission),
            (UserHeader, message.User),
            (ExpirationHeader, message.Properties.Expiration),
        ];
        foreach (var (name, value) in labels.Where(label => label.Value is not null))
        {
            copy.Headers?.Add(name, value);
        }

        return copy;
    }
}
