using System.CommandLine;
using System.Net.Http.Json;

namespace Sequential.Cli;

/// <summary>Corrects one study or many, and shows each before and after.</summary>
internal abstract class CorrectionCommand : ClientCommand
{
    private readonly Option<string?> _reason = Flags.Text("--reason", "text", "Why, for the record.").Required();

    protected CorrectionCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(Study);
        Add(_reason);
        Add(FileFlags.DryRun);
        this.AddFormats(csv: false);
    }

    protected Argument<string?> Study { get; } =
        new("STUDY") { Description = "The study's name.", Arity = ArgumentArity.ZeroOrOne };

    protected sealed override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var (route, body) = Request(arguments, arguments.GetValue(_reason));
        var dryRun = arguments.GetValue(FileFlags.DryRun);
        route = route.With("dryRun", dryRun);
        if (arguments.GetValue(Study) is not null)
        {
            CorrectionOutput.Print(await server.PostAsync<Corrected>(route, body), format);
        }
        else
        {
            var content = JsonContent.Create(body, options: SequentialJson.Options);
            CorrectionOutput.Print(await server.FollowAsync<CorrectedStudies>(route, content, file: null), format);
        }

        if (dryRun && format == Format.Text)
        {
            Console.WriteLine("This was a dry run: nothing was stored.");
        }
    }

    protected abstract (Route Route, object Body) Request(ParseResult arguments, string? reason);

    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);
}

internal sealed class WithdrawCommand : CorrectionCommand
{
    private readonly Option<int?> _version =
        Flags.Whole("--version", "n", "Only the submission whose receipt gave this version.");
    private readonly Option<string?> _period = Flags.Text("--period", "period", "Only the reports of this period.");
    private readonly Option<string?> _site = Flags.Text("--site", "name", "Only the reports of this site.");
    private readonly Option<string?> _stratum = Flags.Text("--stratum", "name", "Only the reports of this stratum.");
    private readonly Option<string?> _import =
        Flags.Text("--import", "id", "In place of a study: a whole import. Run it again to finish one that was interrupted.");
    private readonly Option<string?> _confirmation =
        Flags.Text("--confirmation", "code", "The code that a dry run gave. Withdraw only if it would still show the same.");

    public WithdrawCommand()
        : base(
            "withdraw", "Withdraw reports that should never have been sent, and replay the study without them.",
            "studies withdraw mmr-fever --version 4 --period 2024-W07 --reason \"2500 typed for 2.5\" --dry-run",
            "studies withdraw --import 5d41402abc4b2a76 --reason \"The file held every site twice\"") =>
        AddAll(_version, _period, _site, _stratum, _import, _confirmation);

    protected override (Route, object) Request(ParseResult arguments, string? reason)
    {
        var withdrawal = new Withdrawal
        {
            Version = arguments.GetValue(_version),
            Period = arguments.GetValue(_period),
            Site = arguments.GetValue(_site),
            Stratum = arguments.GetValue(_stratum),
        };
        var study = arguments.GetValue(Study);
        var import = arguments.GetValue(_import)?.Trim();
        var confirmation = arguments.GetValue(_confirmation);
        if (study is not null && import is null)
        {
            return (Route.Study(study, "/withdrawals"), withdrawal with { Reason = reason, Confirmation = confirmation });
        }

        if (study is not null || import is not [not '.', ..] || withdrawal != new Withdrawal())
        {
            throw Failure.Refused("Give a STUDY and what to withdraw from it, or else --import with an id and nothing more.");
        }

        // A server of an earlier release refuses a member that it does not know, even as null.
        object body = confirmation is null ? new { Reason = reason } : new ImportWithdrawal(reason, confirmation);
        return (new($"imports/{Uri.EscapeDataString(import)}/withdrawals"), body);
    }
}

internal sealed class AmendCommand : CorrectionCommand
{
    private readonly Option<string[]> _add =
        Flags.Texts("--add-site", "name", "Take reports from this site, and wait for it. Repeatable.");
    private readonly Option<string[]> _drop = Flags.Texts("--drop-site", "name", "Stop waiting for this site. Repeatable.");
    private readonly Option<string[]> _leaveOut =
        Flags.Texts("--leave-out-site", "name", "Count neither this site's events nor its expected counts. Repeatable.");
    private readonly Option<string?> _search =
        Flags.Text("--search", "text", "In place of a study: those with this in their name, title, product or outcome.");
    private readonly Option<string?> _from =
        Flags.Text(
            "--from", "period", "The first period to which that applies. [default: all; of a wait, those not yet counted]");
    private readonly Option<string[]> _rates =
        Flags.Texts("--baseline-rate", "stratum=rate", "Add a rate, or correct it in every period. Repeatable.");
    private readonly Option<double?> _limit =
        Flags.Number("--limit", "size", "A spending study's new limit. What was spent of alpha stays spent.");
    private readonly Option<bool> _all =
        Flags.Switch("--all", "In place of a study: every open one that lists the site to drop, or with none, any site.");
    private readonly Option<string?> _listing =
        Flags.Text("--listing", "site", "In place of a study: every open one that lists this site.");

    public AmendCommand()
        : base(
            "amend", "Change the sites that studies wait for, or a study's baseline rates or limit.",
            "studies amend --all --drop-site North --from 2024-W10 --reason \"North has left the network\"",
            "studies amend mmr-fever --baseline-rate 0-17=0.0001 --reason \"The rate was typed per 1,000\" --dry-run") =>
        AddAll(_add, _drop, _leaveOut, _from, _rates, _limit, _all, _listing, _search);

    protected override (Route, object) Request(ParseResult arguments, string? reason)
    {
        var study = arguments.GetValue(Study);
        var listing = arguments.GetValue(_listing);
        if (study is null != (arguments.GetValue(_all) || (listing ?? arguments.GetValue(_search)) is not null))
        {
            throw Failure.Refused("Give a STUDY, or else --all, --listing or --search.");
        }

        var route = study is null
            ? new Route("amendments").With("listing", listing).With("q", arguments.GetValue(_search))
            : Route.Study(study, "/amendments");
        return (route, new Amendment
        {
            AddSites = arguments.GetValue(_add),
            DropSites = arguments.GetValue(_drop),
            LeaveOutSites = arguments.GetValue(_leaveOut) is [_, ..] leftOut ? leftOut : null,
            From = arguments.GetValue(_from),
            Limit = arguments.GetValue(_limit),
            BaselineRates = [.. (arguments.GetValue(_rates) ?? []).Select(rate => CorrectionWording.ParseRate(rate).OrFail())],
            Reason = reason,
        });
    }
}
