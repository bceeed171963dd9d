using Microsoft.AspNetCore.WebUtilities;

namespace Sequential.Dashboard;

/// <summary>Leads to the address of the design as its fields stand, and keeps what was typed about the study.</summary>
internal sealed class CalculationForm() : PageForm("/design", Role.Viewer)
{
    /// <summary>The name of a button that also changes some fields. Its value gives them as a query does.</summary>
    public const string Use = "use";

    public override IReadOnlyList<FormField> Fields => DesignFields.All;

    public override string Failure => "This design cannot be worked out.";

    /// <summary>The value of a button that sets these fields, or empties those without a value.</summary>
    public static string Setting(params IEnumerable<(string Name, object? Value)> fields) =>
        string.Join('&', fields.Select(one => $"{one.Name}={Uri.EscapeDataString(FormattableString.Invariant($"{one.Value}"))}"));

    public override Link PageOf(PageRequest request) => DesignFields.AddressOf(request);

    public override Task<IResult> ShowAsync(PageRequest request) => DesignPageRoutes.ShowAsync(request);

    public override Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        var address = QueryHelpers.ParseQuery(request.Typed(Use))
            .Aggregate(request.Here, (link, change) => link.With(change.Key, $"{change.Value}"));
        var kept = DesignFields.OfStudy.Where(field => request.Typed(field) is not null)
            .ToDictionary(field => field.Name, field => request.Typed(field) ?? "");
        return Task.FromResult<Outcome<FormResult>>(FormResult.GoTo(address, notice: null) with { Kept = kept });
    }
}
