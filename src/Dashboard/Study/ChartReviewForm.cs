using Sequential.Statistics;

namespace Sequential.Dashboard;

internal sealed class ChartReviewForm() : StudyForm(Address, "The chart review is recorded.")
{
    public const string Address = "/study/chart-review";

    // Other forms of the page have a site too.
    private static readonly FormField Site = new("reviewedSite", "Whose charts")
    {
        Help = "A site, or blank for the whole study.",
        OtherNames = ["site"],
    };

    private static readonly FormField Confirmed = new("confirmed", "Confirmed so far") { IsRequired = true };
    private static readonly FormField Rejected = new("rejected", "Rejected so far") { IsRequired = true };
    private static readonly FormField ArmField = FormField.Choice<Arm>("arm", "Arm");

    private static readonly FormField BaselinePpv = new("baselinePpv", "Share of the baseline's events that are real")
    {
        Help = "For example, 0.8. Leave it blank to keep it as it is.",
    };

    public override IReadOnlyList<FormField> Fields => [Confirmed, Rejected, Site, ArmField, BaselinePpv];

    public static FormField[] FieldsOf(Study study) =>
        [Confirmed, Rejected, Site, study.Design.Model == Model.Binomial ? ArmField : BaselinePpv];

    protected override async Task<Outcome<Study>> ChangeAsync(PageRequest request, StudyCommands commands)
    {
        var share = Given(BaselinePpv);
        if (share is not null && Number.Parse(share) is null)
        {
            return Refusal.Invalid(BaselinePpv.Name, Number.Fault(share));
        }

        // What is no whole number is sent as absent, and refused as such.
        var review = new ReviewedCases
        {
            Confirmed = Number.ParseWhole(Given(Confirmed) ?? ""),
            Rejected = Number.ParseWhole(Given(Rejected) ?? ""),
            Site = Given(Site),
            Arm = Words.Parse<Arm>(Given(ArmField)),
            BaselinePpv = share is null ? null : Number.Parse(share),
        };
        return await commands.ReviewChartsAsync(request.Study(), review, request.Context.Caller());

        string? Given(FormField field) => request.Typed(field)?.Trim() is { Length: > 0 } text ? text : null;
    }
}
