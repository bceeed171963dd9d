using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>How a list of discoveries is to be read.</summary>
/// <param name="Family">Only this family. By default, all.</param>
/// <param name="Fdr">The false discovery rate.</param>
/// <param name="Places">The tests to allow for in each family. By default, its studies.</param>
/// <param name="Method">How the rate is held.</param>
public sealed record Reading(string? Family = null, double Fdr = 0.05, int? Places = null, FdrMethod Method = FdrMethod.Bh)
{
    public Refusal? Fault() => this switch
    {
        { Fdr: not (> 0 and < 1) } => Refusal.Invalid("fdr", "Must be above 0 and below 1."),
        { Places: < 1 or > 10_000_000 } => Refusal.Invalid("places", "Must be from 1 to 10,000,000."),
        _ => null,
    };
}

/// <summary>Every study's p-values, family by family. They take the work; reading them at some rate takes little.</summary>
public sealed class Assessment
{
    private readonly IReadOnlyList<Family> _assessed;
    private readonly Dictionary<string, RankedStudy> _byName;

    public Assessment(IReadOnlyList<Study> studies, SolveOptions options)
        : this([.. FamilyAssessment.Families(studies).Select(family => Assess(new(family), options))])
    {
    }

    /// <param name="families">Each from a <see cref="FamilyAssessment"/>.</param>
    public Assessment(IReadOnlyList<Family> families)
    {
        _assessed = families;
        Families =
        [
            .. families.OrderBy(family => FamilyAssessment.KeyOf(family.Name), StringComparer.Ordinal)
                .Select(family => Rank(family, new())),
        ];
        _byName = Families.SelectMany(family => family.Studies.Concat(family.Controls)).DistinctBy(study => study.Study)
            .ToDictionary(study => study.Study);
    }

    /// <summary>As they are read by default.</summary>
    public IReadOnlyList<Family> Families { get; }

    /// <summary>The names of the studies that have signalled, in the order in which to open them. Controls come last.</summary>
    public IReadOnlyList<string> Signals => field ??=
    [
        .. _byName.Values.Where(study => study.Signal is not null)
            .OrderBy(study => (study.QValue ?? 2, study.InForce, study.PValue)).Select(study => study.Study),
    ];

    public RankedStudy? Find(string study) => _byName.GetValueOrDefault(study);

    /// <summary>Whether it was made of these very lists.</summary>
    public bool IsOf(IEnumerable<Family> families) => _assessed.SequenceEqual(families, ReferenceEqualityComparer.Instance);

    /// <summary>Gives a study that has its p-value its place in its family, unless it was assessed on other evidence.</summary>
    public Study WithFamilyFigures(Study study) => Find(study.Name) is { } ranked && ranked.PValue == study.PValue
        ? study with { CalibratedPValue = ranked.CalibratedPValue, NotCalibrated = ranked.NotCalibrated, QValue = ranked.QValue }
        : study;

    public Outcome<DiscoveryList> Read(Reading reading)
    {
        if (reading.Fault() is { } fault)
        {
            return fault;
        }

        var key = FamilyAssessment.KeyOf(reading.Family);
        List<Family> families = [.. Families.Where(one => reading.Family is null || FamilyAssessment.KeyOf(one.Name) == key)];
        if (families is [] && reading.Family is { } unknown)
        {
            return Refusal.NotFound("family", $"No study is in a family named {Text.Quote(unknown)}.");
        }

        if (families.Find(family => family.Studies.Count > reading.Places) is { Studies.Count: var count })
        {
            return Refusal.Invalid("places", Invariant($"A family has {count:N0} studies, and each takes a place."));
        }

        var ranked = families.ConvertAll(family => Rank(family, reading));
        return new DiscoveryList(reading.Fdr, reading.Method, Guarantee(reading), ranked);
    }

    public static string Guarantee(Reading reading) => reading.Method == FdrMethod.By
        ? Invariant(
            $"Whenever a family's list is read, and however its studies depend on each other, at most {reading.Fdr:0.###%} ")
            + "of its discoveries are expected to be false, if its places were fixed beforehand and its p-values hold."
        : Invariant($"Read on a date fixed beforehand or at the end, at most {reading.Fdr:0.###%} of a family's discoveries are ")
            + "expected to be false, if its p-values hold and its studies are independent or positively related.";

    /// <param name="ascending">P-values, from the smallest.</param>
    /// <param name="places">At least as many. The others have a p-value of 1.</param>
    /// <param name="method">How the rate is held.</param>
    internal static double[] QValues(IReadOnlyList<double> ascending, int places, FdrMethod method)
    {
        var factor = places * (method == FdrMethod.By ? Enumerable.Range(1, places).Sum(place => 1.0 / place) : 1);
        var values = new double[ascending.Count];
        var least = 1.0;
        for (var rank = values.Length; rank > 0; rank--)
        {
            least = Math.Min(least, factor * ascending[rank - 1] / rank);
            values[rank - 1] = least;
        }

        return values;
    }

    private static Family Rank(Family family, Reading reading)
    {
        var places = reading.Places ?? family.Studies.Count;
        var values = QValues([.. family.Studies.Select(study => study.InForce)], places, reading.Method);
        return family with
        {
            Places = places,
            Studies = [.. family.Studies.Zip(values, (study, q) => study with { QValue = q, Discovery = q <= reading.Fdr })],
        };
    }

    private static Family Assess(FamilyAssessment family, SolveOptions options)
    {
        var assessed = new RankedStudy[family.Studies.Count];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.SingleThreaded ? 1 : Environment.ProcessorCount,
            CancellationToken = options.CancellationToken,
        };
        Parallel.For(0, assessed.Length, parallel, index => assessed[index] = family.Assess(family.Studies[index], options));
        return family.Conclude(assessed);
    }
}
