namespace Sequential.Counting;

/// <summary>What a protocol needs of a site's tables.</summary>
internal sealed class Needs(Protocol protocol, DateOnly recordsUntil)
{
    public const string AgePart = "age";
    public const string SexPart = "sex";

    public DateOnly RecordsUntil => recordsUntil;

    public DateOnly DosesUntil => protocol.End is { } end && end < recordsUntil ? end : recordsUntil;

    public bool Sex => protocol.Population.Strata.Contains(SexPart);

    public bool Settings => protocol.Outcomes.Any(outcome => outcome.Settings.Count > 0);

    public bool ProductCodes => OfProducts.Any(HasCodes);

    public bool ProductConcepts => OfProducts.Any(set => set.Concepts.Count > 0);

    public bool OutcomeCodes => protocol.Outcomes.Any(outcome => HasCodes(outcome.Codes));

    public bool OutcomeConcepts => protocol.Outcomes.Any(outcome => outcome.Codes.Concepts.Count > 0);

    public IEnumerable<ColumnShape> Traits => TraitsOf(protocol.Population)
        .Select((part, index) => new ColumnShape($"trait_{index}", ColumnKind.Trait) { Headers = [part] });

    private IEnumerable<CodeSet> OfProducts =>
        protocol.Products.Select(product => product.Codes).Append(protocol.Historical?.After ?? CodeSet.Empty);

    /// <summary>The columns of the people that are parts of the stratum, besides age and sex.</summary>
    public static IEnumerable<string> TraitsOf(Population population) =>
        population.Strata.Where(part => part is not (AgePart or SexPart));

    private static bool HasCodes(CodeSet set) => set.Codes.Listed.Count + set.Except.Listed.Count > 0;
}
