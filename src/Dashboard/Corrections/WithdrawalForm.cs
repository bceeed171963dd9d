namespace Sequential.Dashboard;

internal sealed class WithdrawalForm() : CorrectionForm(Address)
{
    public const string Address = "/study/withdraw";

    private static readonly FormField Version =
        new("submission", "Submission's version") { Help = "The audit trail lists them.", OtherNames = ["version"] };

    private static readonly FormField Period = new("ofPeriod", "Only this period") { OtherNames = ["period"] };
    private static readonly FormField Site = new("ofSite", "Only this site") { OtherNames = ["site"] };
    private static readonly FormField Stratum = new("ofStratum", "Only this stratum") { OtherNames = ["stratum"] };
    private static readonly FormField Why = ReasonField("whyWithdrawn");

    public static FormField[] All { get; } = [Version, Period, Site, Stratum, Why];

    public override IReadOnlyList<FormField> Fields => All;

    protected override FormField Reason => Why;

    protected override async Task<Outcome<ShownCorrection>> CorrectAsync(
        PageRequest request, Correcting how, string? confirmation, CancellationToken cancellation)
    {
        var version = Number.ParseWhole(request.Typed(Version));
        if (version is null && request.Typed(Version) is { } typed)
        {
            return Refusal.Invalid(Version.Name, Number.WholeFault(typed));
        }

        var withdrawal = new Withdrawal
        {
            Version = version,
            Period = request.Typed(Period),
            Site = request.Typed(Site),
            Stratum = request.Typed(Stratum),
            Reason = request.Typed(Why),
            Confirmation = confirmation,
        };
        return (await request.Service<StudyCommands>().WithdrawAsync(request.Study(), withdrawal, how.By, how.DryRun))
            .Select(ShownCorrection.Of);
    }
}
