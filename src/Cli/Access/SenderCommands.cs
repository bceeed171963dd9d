using System.CommandLine;

namespace Sequential.Cli;

internal sealed class BindSenderCommand : ClientCommand
{
    private readonly Argument<string> _user = new("USER") { Description = "The broker's user, which messages give as user-id." };

    private readonly Option<string[]> _sites =
        new("--site") { HelpName = "site", Description = "It may report for this site. Repeatable." };

    private readonly Option<bool> _anySite = Flags.Switch("--any-site", "It may report for every site.");

    public BindSenderCommand()
        : base(
            "bind", "Hold a broker user to its sites, in place of any binding that it has.",
            "senders bind north-feed --site North", "senders bind coordinator --any-site")
    {
        Add(_user);
        Add(_sites);
        Add(_anySite);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var request = new SenderRequest(arguments.GetValue(_user), arguments.GetValue(_sites));
        if (arguments.GetValue(_anySite) == request.Sites?.Count > 0)
        {
            throw Failure.Refused("Give either --site, once for each site, or --any-site.");
        }

        var bound = await server.PostAsync<Sender>(new("senders/bind"), request);
        if (format == Format.Json)
        {
            Formats.PrintJson(bound);
            return;
        }

        Console.WriteLine($"{Text.Quote(bound.User)} may report for {ListSendersCommand.SitesOf(bound) ?? "any site"}.");
    }
}

internal sealed class UnbindSenderCommand : ClientCommand
{
    private readonly Argument<string> _user = new("USER") { Description = "From 'senders list'." };

    public UnbindSenderCommand()
        : base("unbind", "End a broker user's binding.", "senders unbind north-feed")
    {
        Add(_user);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var ended = await server.PostAsync<Sender>(new("senders/unbind"), new SenderName(arguments.GetValue(_user)));
        if (format == Format.Json)
        {
            Formats.PrintJson(ended);
            return;
        }

        Console.WriteLine($"{Text.Quote(ended.User)} is unbound.");
        Console.WriteLine("Unless SEQUENTIAL_REQUIREBOUNDSENDERS is true, it may now report for any site.");
    }
}

internal sealed class ListSendersCommand : ClientCommand
{
    public ListSendersCommand()
        : base("list", "List every binding there has been, with who made and ended it.", "senders list") => this.AddFormats();

    public static string? SitesOf(Sender sender) => sender.Sites.Count == 0 ? null : string.Join("; ", sender.Sites);

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var senders = await server.GetAsync<List<Sender>>(new("senders"));
        if (format == Format.Json)
        {
            Formats.PrintJson(senders);
        }
        else if (format == Format.Text && senders.Count == 0)
        {
            Console.WriteLine("No sender is bound. Bind one with 'sequential senders bind USER --site SITE'.");
        }
        else
        {
            new Table<Sender>
            {
                { "User", "user", sender => sender.User },
                { "Sites", "sites", sender => SitesOf(sender) },
                { "Bound (UTC)", "bound_at", sender => sender.BoundAt },
                { "By", "bound_by", sender => sender.BoundBy },
                { "Ended (UTC)", "ended_at", sender => sender.EndedAt },
                { "By", "ended_by", sender => sender.EndedBy },
            }.Print(senders, format);
        }
    }
}
