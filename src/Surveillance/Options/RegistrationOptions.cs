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

    public static IReadOnlyList<StudyOption> All { get; } =
        [Title, Product, Outcome, Family, NegativeControl, Sites, BaselineRates, RateUnit, RiskWindow, ReportingDelay];
}
