using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ListRejectedCommand : ClientCommand
{
    private readonly Option<int?> _after = Flags.Whole("--after", "count", "Pass over this many of the oldest.");

    public ListRejectedCommand()
        : base("list", "List the oldest 1,000 rejected messages, with their reasons. They stay in the queue.", "rejected list")
    {
        Add(_after);
        this.AddFormats();
    }

    public static void Print(IReadOnlyList<RejectedMessage> messages, Format format) => new Table<RejectedMessage>
    {
        { "Id", "id", message => message.Id },
        { "Rejected (UTC)", "rejected_at", message => message.RejectedAt },
        { "Sender", "sender", message => message.Sender },
        { "Study", "study", message => message.Study },
        { "Submission", "submission", message => message.Submission },
        { "Reason", "reason", message => message.Reason },
        { null, "bytes", message => message.Bytes },
        { null, "excerpt", message => message.Excerpt },
    }.Print(messages, format);

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var after = arguments.GetValue(_after);
        var page = await server.GetAsync<RejectedPage>(new Route("rejected").With("pageSize", 1_000).With("after", after));
        if (format == Format.Json)
        {
            Formats.PrintJson(page.Items);
        }
        else if (format == Format.Text && page.Items.Count == 0)
        {
            Console.WriteLine(
                page.Total == 0 ? "No rejected messages." : $"The queue holds only {Wording.Count(page.Total, "message")}.");
        }
        else
        {
            Print(page.Items, format);
        }

        if (page.Next is { } next)
        {
            Console.Error.WriteLine($"The queue holds {Wording.Count(page.Total, "message")}. See the next with --after {next}.");
        }
    }
}

/// <summary>Acts on some rejected messages, or on all.</summary>
internal abstract class ChosenRejectedCommand<TAnswer> : ClientCommand
{
    private readonly Argument<string[]> _ids =
        new("ID") { Description = "From 'rejected list'.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<bool> _all = Flags.Switch("--all", "Every message in the queue.");

    protected ChosenRejectedCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(_ids);
        Add(_all);
        this.AddFormats(csv: false);
    }

    protected sealed override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var choice = new RejectedChoice(arguments.GetValue(_ids), arguments.GetValue(_all));
        var hasIds = choice.Ids?.Count > 0;
        if (choice.All == hasIds)
        {
            throw Failure.Refused("Give either the ids that 'sequential rejected list' shows, or --all.");
        }

        var answer = await server.PostAsync<TAnswer>(new($"rejected/{Name}"), choice);
        if (format == Format.Json)
        {
            Formats.PrintJson(answer);
            return;
        }

        Print(answer);
    }

    protected abstract void Print(TAnswer answer);
}

internal sealed class RetryRejectedCommand() : ChosenRejectedCommand<Retried>(
    "retry",
    "Submit rejected messages again, in order. Those that still fail stay.",
    "rejected retry --all",
    "rejected retry 5d41402abc4b2a76")
{
    protected override void Print(Retried answer)
    {
        Console.WriteLine($"Accepted {Wording.Count(answer.Accepted, "message")}; {answer.Rejected:N0} rejected again.");
        if (answer.Items.Count > 0)
        {
            Console.WriteLine();
            ListRejectedCommand.Print(answer.Items, Format.Text);
        }
    }
}

internal sealed class DiscardRejectedCommand() : ChosenRejectedCommand<Discard>(
    "discard", "Delete rejected messages for good.", "rejected discard 5d41402abc4b2a76")
{
    protected override void Print(Discard answer) =>
        Console.WriteLine($"Discarded {Wording.Count(answer.Discarded, "message")}.");
}
