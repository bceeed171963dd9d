namespace Sequential.Surveillance;

/// <summary>The table of options that a <see cref="Registration"/> has beside its design.</summary>
public static class RegistrationOptions
{
    public static readonly StudyOption Title = new RegistrationOption<string?>(
        "title", OptionTypes.Text, study => study.Title, (study, value) => study with { Title = value })
    {
        Topic = OptionTopic.Description,
        Label = "Title",
        Help = "A line that says what the study asks.",
        IsGuarded = false,
    };

    public static readonly StudyOption Product = new RegistrationOption<string?>(
        "product", OptionTypes.Text, study => study.Product, (study, value) => study with { Product = value })
    {
        Topic = OptionTopic.Description,
        Label = "Product",
        Help = "The vaccine or drug.",
        IsGuarded = false,
    };

    public static readonly StudyOption Outcome = new RegistrationOption<string?>(
        "outcome", OptionTypes.Text, study => study.Outcome, (study, value) => study with { Outcome = value })
    {
        Topic = OptionTopic.Description,
        Label = "Outcome",
        Help = "The adverse event.",
        IsGuarded = false,
    };

    public static readonly StudyOption Family = new RegistrationOption<string?>(
        "family", OptionTypes.Name, study => study.Family, (study, value) => study with { Family = value })
    {
        Topic = OptionTopic.Description,
        Label = "Family",
        Help = "The studies among which it is ranked, and whose negative controls calibrate it.",
        IsGuarded = false,
    };

    public static readonly StudyOption NegativeControl = new RegistrationOption<bool?>(
        "negativeControl", OptionTypes.Truth,
        study => study.NegativeControl, (study, value) => study with { NegativeControl = value })
    {
        Topic = OptionTopic.Description,
        Label = "Negative control",
        Help = "Whether the product is known not to cause this outcome.",
        Default = "false",
        Synonyms = ["isnegativecontrol", "negcontrol"],
    };

    public static readonly StudyOption Sites = new RegistrationOption<IReadOnlyList<string>?>(
        "sites", OptionTypes.Names, study => study.Sites, (study, value) => study with { Sites = value })
    {
        Topic = OptionTopic.Timing,
        Label = "Sites",
        Help = "The sites that each look waits for.",
        Example = "North; South",
        ValueName = "site",
        Synonyms = ["sitelist"],
    };

    public static readonly StudyOption BaselineRates = new RegistrationOption<IReadOnlyList<BaselineRate>?>(
        "baselineRates", OptionTypes.Rates, study => study.BaselineRates, (study, value) => study with { BaselineRates = value })
    {
        Topic = OptionTopic.Baseline,
        Label = "Baseline rates",
        Help = "Each stratum's rate, or a rate alone if there are no strata.",
        Example = "0-17=12; 18-64=7",
        Synonyms = ["baseline", "backgroundrate"],
    };

    public static readonly StudyOption RateUnit = new RegistrationOption<string?>(
        "rateUnit", OptionTypes.Text, study => study.RateUnit, (study, value) => study with { RateUnit = value })
    {
        Topic = OptionTopic.Baseline,
        Label = "Rate unit",
        Help = "The unit of the rates, in person-time or doses.",
        Example = "per 100000 person-years",
        ValueName = "unit",
    };

    public static readonly StudyOption RiskWindow = new RegistrationOption<string?>(
        "riskWindow", OptionTypes.Text, study => study.RiskWindow, (study, value) => study with { RiskWindow = value })
    {
        Topic = OptionTopic.Baseline,
        Label = "Risk window, in days",
        Help = "The days after a dose on which events count, both ends included.",
        Example = "1-42",
        ValueName = "days",
        IsGuarded = false,
    };

    public static readonly StudyOption ReportingDelay = new RegistrationOption<string?>(
        "reportingDelay", OptionTypes.Curve,
        study => study.ReportingDelay, (study, value) => study with { ReportingDelay = value })
    {
        Topic = OptionTopic.Baseline,
        Label = "Reporting delay",
        Help = "The share of events on record after so many days.",
        Example = "0=0.2; 14=1",
        ValueName = "curve",
    };

    public static readonly StudyOption EventsBy = new RegistrationOption<EventsBy?>(
        "eventsBy", OptionTypes.Word<EventsBy>(), study => study.EventsBy, (study, value) => study with { EventsBy = value })
    {
        Topic = OptionTopic.Baseline,
        Label = "Events dated by",
        Help = "Whether an event belongs to the period of its dose, or to that of its onset.",
        Default = "dose",
        IsGuarded = false,
    };

    public static readonly StudyOption ControlWindow = new RegistrationOption<string?>(
        "controlWindow", OptionTypes.Text,
        study => study.ControlWindow, (study, value) => study with { ControlWindow = value })
    {
        Topic = OptionTopic.Timing,
        Label = "Control window, in days",
        Help = "Binomial: the days after a dose whose events are controls. It gives the ratio.",
        Example = "43-84",
        ValueName = "days",
    };

    public static readonly StudyOption Gate = new RegistrationOption<GateKind?>(
        "gate", OptionTypes.Word<GateKind>(), study => study.Gate, (study, value) => study with { Gate = value })
    {
        Topic = OptionTopic.Timing,
        Label = "Gate",
        Help = "Whether it looks at each period, or once a cycle.",
        Default = "cycle with two or more sites",
        IsGuarded = false,
    };

    public static readonly StudyOption Cycle = new RegistrationOption<CycleLength?>(
        "cycle", OptionTypes.Word<CycleLength>(), study => study.Cycle, (study, value) => study with { Cycle = value })
    {
        Topic = OptionTopic.Timing,
        Label = "Cycle",
        Help = "How often the sites extract their data.",
        Default = "a period",
        IsGuarded = false,
    };

    public static readonly StudyOption Deadline = new RegistrationOption<int?>(
        "deadline", OptionTypes.Whole, study => study.Deadline, (study, value) => study with { Deadline = value })
    {
        Topic = OptionTopic.Timing,
        Label = "Deadline, in days",
        Help = "The days after its end at which a cycle is tested without its missing sites.",
        ValueName = "days",
    };

    public static readonly StudyOption LastDay = new RegistrationOption<DateOnly?>(
        "lastDay", OptionTypes.Date, study => study.LastDay, (study, value) => study with { LastDay = value })
    {
        Topic = OptionTopic.Timing,
        Label = "Last day",
        Help = "The study ends with the first cycle that covers this day.",
        Example = "2026-03-31",
        ValueName = "date",
        IsGuarded = false,
    };

    public static readonly StudyOption BaselinePpv = new RegistrationOption<double?>(
        "baselinePpv", OptionTypes.Number, study => study.BaselinePpv, (study, value) => study with { BaselinePpv = value })
    {
        Topic = OptionTopic.Baseline,
        Label = "Baseline's positive predictive value",
        Help = "The share of the baseline's events that are real. Only chart review uses it.",
        Default = "1",
        Example = "0.8",
        ValueName = "share",
    };

    public static IReadOnlyList<StudyOption> All { get; } =
    [
        Title, Product, Outcome, Family, NegativeControl, Sites, BaselineRates, RateUnit, RiskWindow, ReportingDelay,
        EventsBy, ControlWindow, Gate, Cycle, Deadline, LastDay, BaselinePpv,
    ];
}
