using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Dashboard;

internal sealed class AmendmentForm() : CorrectionForm(Address)
{
    public const string Address = "/study/amend";

    private static readonly Refusal NotAsShown =
        Refusal.Conflict("", "A study has changed since the dry run, so nothing was amended. Check the amendment again.");

    private static readonly FormField AddSites = new("addSites", "Add sites") { Help = NameList.Help };
    private static readonly FormField DropSites = new("dropSites", "Stop waiting for sites");
    private static readonly FormField LeaveOutSites = new("leaveOutSites", "Leave out sites")
    {
        Help = "Their events and expected counts no longer count.",
    };

    private static readonly FormField From = new("from", "From period") { Help = "Default: all that are not yet counted." };

    private static readonly FormField Everywhere =
        new("everywhere", "In every open study that lists those sites, or any if sites are only added", FieldKind.Tick);

    private static readonly FormField Rates = OptionFields.Of(RegistrationOptions.BaselineRates) with
    {
        Label = "Or else baseline rates to add or correct",
    };

    private static readonly FormField Limit = new("limit", "Or else a new limit")
    {
        Help = "Only for a spending boundary, when uptake differs from the plan.",
    };

    private static readonly FormField Why = ReasonField("whyAmended");

    public static FormField[] All { get; } = [AddSites, DropSites, LeaveOutSites, From, Everywhere, Rates, Limit, Why];

    public override IReadOnlyList<FormField> Fields => All;

    protected override FormField Reason => Why;

    protected override async Task<Outcome<ShownCorrection>> CorrectAsync(
        PageRequest request, Correcting how, string? confirmation, CancellationToken cancellation)
    {
        var rates = OptionFields.Read(request, [RegistrationOptions.BaselineRates]);
        if (rates.IsRefused)
        {
            return rates.Refusal;
        }

        var limit = Number.Parse(request.Typed(Limit));
        if (limit is null && request.Typed(Limit) is { } typed)
        {
            return Refusal.Invalid(Limit.Name, Number.Fault(typed));
        }

        var amendment = new Amendment
        {
            AddSites = NameList.Parse(request.Typed(AddSites)),
            DropSites = NameList.Parse(request.Typed(DropSites)),
            LeaveOutSites = NameList.Parse(request.Typed(LeaveOutSites)) is [_, ..] leftOut ? leftOut : null,
            From = request.Typed(From),
            BaselineRates = rates.Value.BaselineRates,
            Limit = limit,
            Reason = request.Typed(Why),
        };
        if (confirmation is not null)
        {
            var again = await AmendAsync(request, amendment, how with { DryRun = true }, cancellation);
            if (again.Value?.Confirmation != confirmation)
            {
                return again.Refusal ?? NotAsShown;
            }
        }

        return await AmendAsync(request, amendment, how, cancellation);
    }

    private static async Task<Outcome<ShownCorrection>> AmendAsync(
        PageRequest request, Amendment amendment, Correcting how, CancellationToken cancellation)
    {
        if (request.IsTicked(Everywhere))
        {
            return (await request.Service<NetworkCorrections>().AmendAsync(amendment, listing: null, how, cancellation))
                .Select(all => ShownCorrection.Of(all) with
                {
                    Confirmation = CodeOf(all.Studies.Select(one => $"{one.Study} {one.Summary} {one.After.InWords()}")),
                });
        }

        return (await request.Service<PlannedLimits>().AmendAsync(request.Study(), amendment, how.By, how.DryRun))
            .Select(one => ShownCorrection.Of(one) with { Confirmation = CodeOf([one.Summary, one.After.Standing()]) });
    }

    /// <summary>A code that stands for what a dry run said.</summary>
    private static string CodeOf(IEnumerable<string> results) =>
        Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(results)));
}
