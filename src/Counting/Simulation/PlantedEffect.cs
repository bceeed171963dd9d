namespace Sequential.Counting;

/// <summary>A true change in risk, which the analysis of simulated patients should find.</summary>
/// <param name="Product">The product that causes it.</param>
/// <param name="Outcome">The outcome whose risk changes.</param>
/// <param name="Rr">The relative risk.</param>
/// <param name="Days">The days after a dose on which it holds.</param>
public sealed record PlantedEffect(ProtocolProduct Product, ProtocolOutcome Outcome, double Rr, RiskWindow Days)
{
    public const string Example = "product=alpha; outcome=myocarditis; rr=10; dose=2; days=2-5; stratum=12-29 M";

    private static readonly string[] Keys = ["product", "outcome", "rr", "dose", "days", "stratum"];

    /// <summary>The only dose that has it, or null for all.</summary>
    public int? Dose { get; init; }

    /// <summary>The only stratum that has it, or null for all.</summary>
    public string? Stratum { get; init; }

    /// <summary>
    /// Reads a text such as <see cref="Example"/>. What it leaves out is the protocol's first pair, in all its window.
    /// </summary>
    public static Outcome<PlantedEffect> Parse(string text, Protocol protocol, double defaultRr)
    {
        Dictionary<string, string> given = [];
        foreach (var part in text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (part.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value] || !Keys.Contains(key)
                || !given.TryAdd(key, value))
            {
                return Refuse($"{Text.Quote(part)} is not understood. Give parts of: {Example}");
            }
        }

        if (protocol.Products.FirstOrDefault(one => one.Name == given.GetValueOrDefault("product", one.Name)) is not { } product)
        {
            return Refuse($"The protocol has no product {Text.Quote(given["product"])}.");
        }

        var outcome = protocol.Outcomes.OrderBy(one => one.NegativeControl || !one.Follows(product))
            .FirstOrDefault(one => one.Name == given.GetValueOrDefault("outcome", one.Name));
        if (outcome is null)
        {
            return Refuse($"The protocol has no outcome {Text.Quote(given["outcome"])}.");
        }

        if ((given.TryGetValue("rr", out var rrText) ? Number.Parse(rrText) : defaultRr) is not (>= 0.01 and <= 100 and var rr))
        {
            return Refuse("rr must be from 0.01 to 100.");
        }

        if ((given.TryGetValue("days", out var daysText) ? RiskWindow.Parse(daysText) : outcome.RiskWindow) is not { } days)
        {
            return Refuse($"days: {RiskWindow.Fault}");
        }

        var dose = given.TryGetValue("dose", out var doseText) ? Number.ParseWhole(doseText) ?? 0 : (int?)null;
        if (dose < 1 || dose > SimulatedPatient.DosesOf(product))
        {
            return Refuse($"dose must be one that {product.Name} has in the protocol.");
        }

        var stratum = given.GetValueOrDefault("stratum");
        var strata = SimulatedPatient.StrataOf(protocol.Population);
        return stratum is null || strata.Contains(stratum)
            ? new PlantedEffect(product, outcome, rr, days) { Dose = dose, Stratum = stratum }
            : Refuse($"stratum must be one of: {string.Join(", ", strata)}.");
    }

    public override string ToString() => FormattableString.Invariant(
        $"RR {Rr} for {Outcome.Name} on days {Days} after {(Dose is null ? "each dose" : $"dose {Dose}")} of {Product.Name}")
        + (Stratum is null ? "" : $", in stratum {Stratum}");

    private static Refusal Refuse(string message) => Refusal.Invalid("plant", message);
}
