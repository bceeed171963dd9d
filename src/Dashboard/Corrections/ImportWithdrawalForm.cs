namespace Sequential.Dashboard;

internal sealed class ImportWithdrawalForm() : CorrectionForm(Address)
{
    public const string Address = "/import/withdraw";

    private static readonly FormField Id =
        new("id", "The import's id") { Help = "From its result, or from a study's audit trail.", IsRequired = true };

    private static readonly FormField Why = ReasonField("why");

    public static FormField[] All { get; } = [Id, Why];

    public override IReadOnlyList<FormField> Fields => All;

    protected override FormField Reason => Why;

    public override Link PageOf(PageRequest request) => new("/import");

    public override Task<IResult> ShowAsync(PageRequest request) => ImportPageRoutes.ShowAsync(request);

    protected override async Task<Outcome<ShownCorrection>> CorrectAsync(
        PageRequest request, Correcting how, string? confirmation, CancellationToken cancellation)
    {
        var withdrawal = new ImportWithdrawal(request.Typed(Why), confirmation);
        return (await request.Service<NetworkCorrections>().WithdrawImportAsync(
            request.Typed(Id) ?? "", withdrawal, how, cancellation))
            .Select(ShownCorrection.Of);
    }
}
