using System.Text.Json;

namespace Sequential.Dashboard;

/// <summary>Plans an uploaded protocol, and registers it or amends the one of its name.</summary>
internal sealed class ProtocolForm() : ConfirmedForm(Address, Role.Analyst)
{
    public const string Address = "/season/register";

    private const string Checked = "protocolRequest", Version = "protocolVersion";

    private static readonly FormField File =
        new("protocol", "Protocol", FieldKind.File) { IsRequired = true, Help = "The YAML file.", OtherNames = ["text"] };

    private static readonly FormField Rates = new("rates", "Table of rates", FieldKind.File)
    {
        Help = "If the protocol names published rates. The server opens no path that a protocol names.",
        OtherNames = ["--baseline-rates", "baseline"],
    };

    private static readonly FormField Counted = new("counted", "Or the sites' counted folders", FieldKind.Folder)
    {
        Help = "If the sites count the baseline: one folder that holds the folder of each site.",
    };

    private static readonly FormField Reason = new("reason", "Why it is amended", FieldKind.Lines)
    {
        Help = "Only if a registered protocol changes in more than added products or outcomes.",
        OtherNames = ["--reason"],
    };

    public override IReadOnlyList<FormField> Fields => [File, Rates, Counted, Reason];

    public override string Failure => "The protocol was not registered.";

    public override string Subject => "the registration";

    public static Task<IResult> ShowPageAsync(PageRequest request) =>
        request.PageAsync("Register a protocol", SeasonList.Register(request, File, Rates, Counted, Reason));

    public override Link PageOf(PageRequest request) => new(Address);

    public override Task<IResult> ShowAsync(PageRequest request) => ShowPageAsync(request);

    public override async Task<Outcome<DryRun>> CheckAsync(PageRequest request, CancellationToken cancellation)
    {
        await using var files = UploadedFiles.Of(request);
        var sent = Read(files, request.Typed(Reason), cancellation);
        if (sent.IsRefused)
        {
            return sent.Refusal;
        }

        var protocols = request.Service<ProtocolRegistration>();
        var season = await protocols.ExpandAsync(sent.Value, cancellation);
        if (season.IsRefused)
        {
            return season.Refusal;
        }

        var checkedOnly = await protocols.RegisterAsync(sent.Value, request.Context.Caller(), dryRun: true, cancellation);
        if (checkedOnly.IsRefused)
        {
            return checkedOnly.Refusal;
        }

        var answer = checkedOnly.Value;
        if (answer.NeedsAmendment && sent.Value.Reason is null)
        {
            var changes = answer.Changes.Select(change => new Problem("", change));
            return Refusal.Invalid([new(Reason.Name, "It differs from the registered version, so give a reason."), .. changes]);
        }

        var plan = await SeasonPageRoutes.PlanAsync(request, season.Value, cancellation);
        return plan.Select(solved => new DryRun($"The plan of {answer.Name}", PlanView.DryRun(answer, season.Value, solved))
        {
            Held =
            {
                [Checked] = JsonSerializer.Serialize(sent.Value, SequentialJson.Options),
                [Version] = $"{answer.Version}",
            },
        });
    }

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        var sent = JsonSerializer.Deserialize<ProtocolRequest>(request.Values[Checked], SequentialJson.Options) ?? new(null);
        var protocols = request.Service<ProtocolRegistration>();
        var by = request.Context.Caller();
        var again = await protocols.RegisterAsync(sent, by, dryRun: true, CancellationToken.None);
        if ($"{again.Value?.Version}" != request.Values[Version])
        {
            return again.Refusal ?? Refusal.Conflict("", "Another version was registered after this plan. Plan yours again.");
        }

        return (await protocols.RegisterAsync(sent, by, dryRun: false, CancellationToken.None)).Select(done =>
            FormResult.GoTo(Link.Season(done.Name), $"Version {done.Version} of the protocol is registered."));
    }

    private static Outcome<ProtocolRequest> Read(UploadedFiles files, string? reason, CancellationToken cancellation)
    {
        if (files.In(File) is not [var file])
        {
            return Refusal.Invalid(File.Name, "Choose the protocol's file.");
        }

        var text = ProtocolFile.TextOf(file.FromStart());
        var protocol = text.IsRefused ? text.Refusal : ProtocolFile.Read(text.Value);
        if (protocol.IsRefused)
        {
            return protocol.Refusal;
        }

        var baseline = (files.In(Rates), files.In(Counted)) switch
        {
            ([], []) => null,
            ([var rates], []) => RatesOf(rates, cancellation),
            ([], var counted) => SeasonBaseline.OfCounts(protocol.Value, counted, allowed: []),
            _ => Refusal.Invalid(Rates.Name, "Give a table of rates or counted folders, and not both."),
        };
        if (baseline?.Refusal is { } refusal)
        {
            return refusal;
        }

        return new ProtocolRequest(text.Value, baseline?.Value, reason);
    }

    private static Outcome<SeasonBaseline> RatesOf(InputFile table, CancellationToken cancellation)
    {
        var rates = SeasonBaseline.OfRates(table.FromStart(), new(), cancellation);
        return rates.IsRefused ? rates.Refusal.In(table.Name) : rates;
    }
}
