using Microsoft.OpenApi;

namespace Sequential.Silo;

/// <summary>The changes to a study's baseline and data that a what-if replay takes, as query parameters.</summary>
internal static class SensitivityQuery
{
    private static readonly QueryParameter<double?> Scale =
        QueryParameter.Number("scaleExpected", "Multiplies every expected count.");
    private static readonly QueryParameter<string[]> Sites = QueryParameter.Texts("withoutSite", "Leaves out this site.");
    private static readonly QueryParameter<string[]> Strata =
        QueryParameter.Texts("withoutStratum", "Leaves out this stratum, or those that fit a pattern such as 12-29 *.");
    private static readonly QueryParameter<string[]> OnlyStrata =
        QueryParameter.Texts("onlyStratum", "Keeps only this stratum, or those that fit such a pattern.");
    private static readonly QueryParameter<BaselineRate[]> Rates = new(
        "baselineRate",
        "Another rate for a stratum, as in 0-17=1.5, in the study's own unit.",
        new() { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = JsonSchemaType.String } },
        values => values.Select(text => CorrectionWording.ParseRate(text ?? "")).ToList() is var rates
            && rates.Find(rate => rate.IsRefused)?.Refusal is { } refusal
            ? (null, refusal.Problems[0].Message)
            : ([.. rates.Select(rate => rate.Value).OfType<BaselineRate>()], null));

    public static QueryParameter[] All => [Scale, Rates, Sites, Strata, OnlyStrata];

    public static Sensitivity From(HttpRequest request) => new()
    {
        ScaleExpected = Scale.From(request),
        BaselineRates = Rates.From(request) ?? [],
        WithoutSites = Sites.From(request) ?? [],
        WithoutStrata = Strata.From(request) ?? [],
        OnlyStrata = OnlyStrata.From(request) ?? [],
    };
}
