using static Sequential.Protocols.Shape;

namespace Sequential.Protocols;

/// <summary>Every key of a protocol, from the innermost mappings to the top.</summary>
internal static class Keys
{
    public static readonly Key Title = new("title", Scalar, "A name for people to read.");

    public static readonly Key Design = new(
        "design", new Keyed("design", DesignKeys.All),
        "Options of the studies, named as the columns of a studies file. An outcome's come before a product's, a product's "
        + "before a comparator's, and a comparator's before the protocol's.");

    public static readonly Key File = new("file", Scalar, "A file of codes, beside the protocol.") { IsRequired = true };

    private static readonly Shape CodesOfSystem = new Either([Several(Scalar), new Keyed("code-file", [File])]);
    private static readonly Shape CodeList = new Either([CodesOfSystem, new Named(CodesOfSystem)]);

    public static readonly Key Codes = new(
        "codes", CodeList, "Codes, of which one that ends in * is a prefix: a list, {file: PATH}, or either for each system.");
    public static readonly Key Except = new("except", CodeList, "Codes to leave out.");
    public static readonly Key Concepts = new("concepts", Several(WholeNumber), "OMOP concepts, with their descendants.");

    public static readonly Key Ages = new("ages", Several(Scalar), "The lower bound of each age group, in years, or as 6m.");
    public static readonly Key Strata =
        new("strata", Several(Scalar), "The parts of a stratum: age, sex, or a column of people.");
    public static readonly Key EnrolledBefore =
        new("enrolled_before", WholeNumber, "The days for which someone must have been enrolled. 365 by default.");
    public static readonly Key EnrolmentGap =
        new("enrolment_gap", WholeNumber, "The most days between two spells of enrolment that are merged. 45 by default.");

    public static readonly Key Doses =
        new("doses", Several(Scalar), "The doses that get studies, as in [all, 1, 2]. All doses together by default.");
    public static readonly Key PlannedDoses = new(
        "planned_doses", new Either([WholeNumber, new Named(WholeNumber)]),
        "The doses expected of each numbered dose, in all or by stratum. They give the limit of a study that has none.");
    public static readonly Key MinGap =
        new("min_gap", WholeNumber, "A record fewer than this many days after the last dose is dropped. 1 by default.");
    public static readonly Key NumberedFrom = new("numbered_from", Date, "Doses before this day are not numbered.");
    public static readonly Key NumberedWith =
        new("numbered_with", Several(Scalar), "Other products whose doses count in the numbering.");

    public static readonly Key RiskWindow =
        new("risk_window", Scalar, "The days after a dose on which events count, such as 1-42.") { IsRequired = true };
    public static readonly Key ControlWindow =
        new("control_window", Scalar, "The days whose events are the controls, such as 43-84, or -43..-15 before the dose.");
    public static readonly Key SelfWindow = ControlWindow with { Name = ComparatorKind.Self.Word() };
    public static readonly Key ConcurrentWindow = ControlWindow with { Name = ComparatorKind.Concurrent.Word() };
    public static readonly Key[] OfControlWindows = [SelfWindow, ConcurrentWindow];
    public static readonly Key OwnControlWindow = ControlWindow with
    {
        Shape = new Either([Scalar, new Keyed("control-windows", OfControlWindows)]),
        Help = "This outcome's own control window, or one for each of self and concurrent.",
    };
    public static readonly Key NegativeControl =
        new("negative_control", Truth, "Whether the products are known not to cause this outcome.");
    public static readonly Key OwnProducts =
        new("products", Several(Scalar), "The products after which it is studied, if not all.");
    public static readonly Key Settings =
        new("settings", Several(Word<CareSetting>()), "The settings in which a record is an event. All by default.");
    public static readonly Key CleanWindow = new(
        "clean_window", new Either([WholeNumber, new OneWord(["ever"])]),
        "The days after a record on which another is no new event, or ever.");

    public static readonly Key Rates = new("rates", Scalar, "A table of published rates, beside the protocol.");
    public static readonly Key From = new("from", Date, "The first day of a baseline that the sites count.");
    public static readonly Key To = new("to", Date, "The last day of that baseline.");
    public static readonly Key[] OfRange = [From with { IsRequired = true }, To with { IsRequired = true }];
    public static readonly Key Ranges =
        new("ranges", new ListOf(new Keyed("range", OfRange)), "Several ranges of days, in place of from and to.");
    public static readonly Key[] OfCodeSet = [Codes, Except, Concepts];
    public static readonly Key After =
        new("after", new Keyed("code-set", OfCodeSet), "Counts the baseline only in the risk windows of this product's doses.");
    public static readonly Key BySite = new("by_site", Truth, "Whether each site keeps its own counted rates.");

    public static readonly Key[] OfPopulation = [Ages, Strata, EnrolledBefore, EnrolmentGap];
    public static readonly Key[] OfProduct =
        [Title, Doses, PlannedDoses, .. OfCodeSet, MinGap, NumberedFrom, NumberedWith, Design];
    public static readonly Key[] OfOutcome =
        [Title, RiskWindow, OwnControlWindow, NegativeControl, OwnProducts, .. OfCodeSet, Settings, CleanWindow, Design];
    public static readonly Key[] OfHistorical = [Rates, From, To, Ranges, After, BySite, Design];
    public static readonly Key[] OfControlled = [ControlWindow, Design];

    public static readonly Key[] OfComparators =
    [
        new(ComparatorKind.Historical.Word(), new Keyed("historical", OfHistorical),
            "Compares with published rates, or with a baseline that the sites count."),
        new(ComparatorKind.Self.Word(), new Keyed("controlled", OfControlled),
            "Compares with the same people's events in a control window."),
        new(ComparatorKind.Concurrent.Word(), new Keyed("controlled", OfControlled),
            "Compares with people who are in their control window on the same days."),
    ];

    public static readonly Key Name = new("name", Scalar, "It begins the name of every study.") { IsRequired = true };
    public static readonly Key Start = new("start", Date, "It is the first day on which a dose counts.") { IsRequired = true };
    public static readonly Key End = new("end", Date, "The last day on which a dose counts.");
    public static readonly Key FollowUntil =
        new("follow_until", Date, "The last day of every study. By default it is end plus the windows and the reporting delay.");
    public static readonly Key Period =
        new("period", Word<ReportingPeriod>(), "The periods of the reports. ISO weeks by default.");
    public static readonly Key Sites = new("sites", Several(Scalar), "The sites that each cycle waits for.");
    public static readonly Key Lag = new("lag", WholeNumber, "The days that counting waits for late records. 0 by default.");
    public static readonly Key OnsetDays =
        new("onset_days", WholeNumber, "The last day after a dose for which onsets are counted. 42 by default.");
    public static readonly Key Population =
        new("population", new Keyed("population", OfPopulation), "Who is counted from patient tables, and in which strata.");
    public static readonly Key Products =
        new("products", new Named(new Keyed("product", OfProduct)), "It names the vaccines or drugs.") { IsRequired = true };
    public static readonly Key Outcomes =
        new("outcomes", new Named(new Keyed("outcome", OfOutcome)), "It names the adverse events.") { IsRequired = true };
    public static readonly Key Comparators =
        new("comparators", new Keyed("comparators", OfComparators), "It says what events are compared with.")
        {
            IsRequired = true,
        };

    public static readonly Key[] OfProtocol =
    [
        Name, Title, Start, End, FollowUntil, Period, Sites, .. DesignKeys.OfCycle, Lag, OnsetDays, Population,
        Products, Outcomes, Comparators, Design,
    ];
}
