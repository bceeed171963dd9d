namespace Sequential.Dashboard;

/// <summary>A season's figures, arranged as a committee reads them.</summary>
internal sealed class Brief
{
    private readonly Dictionary<string, BriefStudy> _byName;

    public Brief(SeasonFigures figures, Mask mask)
    {
        Figures = figures;
        Mask = mask;
        var registered = figures.Studies.ToDictionary(study => Name.Fold(study.Name));
        var studies = Protocol.Studies.Where(place => registered.ContainsKey(Name.Fold(place.Name)))
            .Select(place => new BriefStudy(place, registered[Name.Fold(place.Name)], mask))
            .ToList();
        var byDose =
            studies.Where(study => study.Place.Dose is not null).ToLookup(study => (study.Place with { Dose = null }).Name);
        Studies = studies.ConvertAll(study => study with { GivesAway = GivesAway(study, [.. byDose[study.Place.Name]]) });
        _byName = Studies.ToDictionary(study => study.Place.Name);
    }

    public Protocol Protocol => Figures.Protocol;

    public SeasonFigures Figures { get; }

    public SeasonStanding Standing => Figures.Standing;

    public Mask Mask { get; }

    /// <summary>In the protocol's order.</summary>
    public IReadOnlyList<BriefStudy> Studies { get; }

    public Comparator Lead => Protocol.Comparators[0];

    /// <summary>Each product and outcome that has an open or a confirmed signal, with the new ones first.</summary>
    public IReadOnlyList<SignalSummary> Signals => field ??=
    [
        .. Studies.Where(study => !study.Study.NegativeControl)
            .GroupBy(study => (Product: study.Place.Product.Name, Outcome: study.Place.Outcome.Name))
            .Where(pair => pair.Any(study => study.IsOpenSignal))
            .Select(pair => new SignalSummary(this, [.. pair]))
            .OrderByDescending(signal => signal.IsNew)
            .ThenByDescending(signal => signal.Focus.Study.Llr),
    ];

    public BriefStudy? Find(ProtocolProduct product, int? dose, ProtocolOutcome outcome, Comparator comparator) =>
        _byName.GetValueOrDefault(new ProtocolStudy(Protocol.Name, product, dose, outcome, comparator).Name);

    public BriefStudy? Find(string study) => Studies.FirstOrDefault(one => one.Study.Name == study);

    public bool IsNew(BriefStudy study) => Standing.NewSignals.Contains(study.Study.Name);

    /// <summary>The doses that the studies have counted. Null if no report gives them.</summary>
    public decimal? DosesOf(ProtocolProduct product, int? dose) =>
        Studies.Where(study => study.Place.Product == product && study.Place.Dose == dose).Max(study => study.Study.Doses);

    /// <summary>A comparator's studies in which no event is counted twice: of all doses, or else of each.</summary>
    public IEnumerable<BriefStudy> Distinct(Comparator comparator) => Studies.Where(study =>
        study.Place.Comparator == comparator && (study.Place.Dose is null || !study.Place.Product.Doses.Contains(null)));

    // A hidden dose, or a few events after later doses, would follow from the study of all doses by subtraction.
    private bool GivesAway(BriefStudy all, List<BriefStudy> doses) => doses.Count > 0
        && (doses.Exists(dose => dose.IsMasked)
            || Mask.HidesPart(doses.Sum(dose => dose.Study.Observed), all.Study.Observed)
            || (all.Controls is { } controls && Mask.HidesPart(doses.Sum(dose => dose.Controls), controls)));
}
