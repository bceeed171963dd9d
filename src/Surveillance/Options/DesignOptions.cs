using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>The table of options that make up a <see cref="StudyDesign"/>.</summary>
public static class DesignOptions
{
    public static readonly StudyOption Limit = new DesignOption<double?>(
        "limit", OptionTypes.Number, design => design.Limit, (design, value) => design with { Limit = value })
    {
        Topic = OptionTopic.Test,
        Label = "Limit (T)",
        Help = "When surveillance ends, in expected events (binomial: in total events).",
        ValueName = "T",
        ShortFlag = "-T",
        IsGuarded = false,
    };

    public static readonly StudyOption MinEvents = new DesignOption<int?>(
        "minEvents", OptionTypes.Whole, design => design.MinEvents, (design, value) => design with { MinEvents = value })
    {
        Topic = OptionTopic.Test,
        Label = "Minimum events (M)",
        Help = "The fewest events that can signal.",
        Default = "4",
        ValueName = "M",
        ShortFlag = "-M",
        Synonyms = ["m", "minimumevents", "mincases"],
    };

    public static readonly StudyOption Delay = new DesignOption<double?>(
        "delay", OptionTypes.Number, design => design.Delay, (design, value) => design with { Delay = value })
    {
        Topic = OptionTopic.Test,
        Label = "Delay (D)",
        Help = "When testing starts, in the limit's units.",
        Default = "0",
        ValueName = "D",
        ShortFlag = "-D",
        Synonyms = ["d", "delayedstart"],
    };

    public static readonly StudyOption Alpha = new DesignOption<double?>(
        "alpha", OptionTypes.Share, design => design.Alpha, (design, value) => design with { Alpha = value })
    {
        Topic = OptionTopic.Test,
        Label = "Alpha",
        Help = "The chance of a false signal.",
        Default = "0.05",
        ValueName = "alpha",
        Synonyms = ["alfa", "α", "significance", "significancelevel"],
    };

    public static readonly StudyOption NullRr = new DesignOption<double?>(
        "nullRr", OptionTypes.Number, design => design.NullRr, (design, value) => design with { NullRr = value })
    {
        Topic = OptionTopic.Test,
        Label = "RR under the null",
        Help = "The relative risk under the null.",
        Default = "1",
        ValueName = "rr",
        Synonyms = ["r0", "rr0", "rrnull", "nullrelativerisk"],
    };

    public static readonly StudyOption Model = new DesignOption<Model?>(
        "model", OptionTypes.Word<Model>(), design => design.Model, (design, value) => design with { Model = value })
    {
        Topic = OptionTopic.Model,
        Label = "Model",
        Help = "How events are counted.",
        Default = "poisson",
    };

    public static readonly StudyOption Boundary = new DesignOption<Boundary?>(
        "boundary", OptionTypes.Word<Boundary>(), design => design.Boundary, (design, value) => design with { Boundary = value })
    {
        Topic = OptionTopic.Boundary,
        Label = "Boundary",
        Help = "One critical value, or alpha spending.",
        Default = "flat",
        Synonyms = ["boundaries"],
    };

    public static readonly StudyOption Rho = new DesignOption<double?>(
        "rho", OptionTypes.Number, design => design.Rho, (design, value) => design with { Rho = value })
    {
        Topic = OptionTopic.Boundary,
        Label = "Rho",
        Help = "Power spending: its exponent.",
        Default = "0.5",
        ValueName = "rho",
        Synonyms = ["ρ"],
    };

    public static readonly StudyOption Ratio = new DesignOption<double?>(
        "ratio", OptionTypes.Ratio, design => design.Ratio, (design, value) => design with { Ratio = value })
    {
        Topic = OptionTopic.Model,
        Label = "Controls per case",
        Help = "Binomial: controls per case under the null, as a number or a fraction.",
        Example = "60/42",
        ValueName = "z",
        Synonyms = ["z", "matchingratio"],
    };

    public static readonly StudyOption GroupSizes = new DesignOption<IReadOnlyList<double>?>(
        "groupSizes", OptionTypes.Numbers, design => design.GroupSizes, (design, value) => design with { GroupSizes = value })
    {
        Topic = OptionTopic.Test,
        Label = "Planned look sizes",
        Help = "Planned looks: one size for all, or each in turn.",
        Default = "continuous",
        ValueName = "size",
    };

    public static readonly StudyOption HistoricalEvents = new DesignOption<int?>(
        "historicalEvents", OptionTypes.Whole,
        design => design.HistoricalEvents, (design, value) => design with { HistoricalEvents = value })
    {
        Topic = OptionTopic.Model,
        Label = "Historical events",
        Help = "Conditional: the events behind the baseline rate.",
        ValueName = "h",
        Synonyms = ["historicalcases"],
    };

    public static readonly StudyOption Dispersion = new DesignOption<double?>(
        "dispersion", OptionTypes.Number, design => design.Dispersion, (design, value) => design with { Dispersion = value })
    {
        Topic = OptionTopic.Model,
        Label = "Dispersion",
        Help = "Poisson: the variance of a count over its mean.",
        Default = "1",
        ValueName = "phi",
        Synonyms = ["overdispersion", "phi", "φ"],
    };

    public static readonly StudyOption History = new DesignOption<History?>(
        "history", OptionTypes.Word<History>(), design => design.History, (design, value) => design with { History = value })
    {
        Topic = OptionTopic.Model,
        Label = "The history ended at",
        Help = "Conditional: what ended the history. Usually it is a fixed period.",
        IsGuarded = false,
    };

    public static readonly StudyOption EventLimit = new DesignOption<int?>(
        "eventLimit", OptionTypes.Whole, design => design.EventLimit, (design, value) => design with { EventLimit = value })
    {
        Topic = OptionTopic.Model,
        Label = "Limit in events",
        Help = "Conditional: the limit in events, in place of the limit in expected events.",
        ValueName = "K",
    };

    public static readonly StudyOption Spending = new DesignOption<Spending?>(
        "spending", OptionTypes.Word<Spending>(), design => design.Spending, (design, value) => design with { Spending = value })
    {
        Topic = OptionTopic.Boundary,
        Label = "Shape of spending",
        Help = "The shape of a spending boundary.",
        Default = "power",
        ValueName = "shape",
        IsGuarded = false,
    };

    public static readonly StudyOption SpendingTable = new DesignOption<IReadOnlyList<SpendingPoint>?>(
        "spendingTable", OptionTypes.SpendingTable,
        design => design.SpendingTable, (design, value) => design with { SpendingTable = value })
    {
        Topic = OptionTopic.Boundary,
        Label = "Spending table",
        Help = "The most alpha spent by each size.",
        Example = "5=0.01; 10=0.03",
        ValueName = "table",
    };

    public static readonly StudyOption Tails = new DesignOption<Tails?>(
        "tails", OptionTypes.Word<Tails>(), design => design.Tails, (design, value) => design with { Tails = value })
    {
        Topic = OptionTopic.Test,
        Label = "Tails",
        Help = "Whether more events than expected can signal, or fewer, or both.",
        Default = "upper",
        IsGuarded = false,
    };

    public static readonly StudyOption LowerAlpha = new DesignOption<double?>(
        "lowerAlpha", OptionTypes.Share, design => design.LowerAlpha, (design, value) => design with { LowerAlpha = value })
    {
        Topic = OptionTopic.Test,
        Label = "Alpha of the lower tail",
        Help = "With two tails: the lower one's part of alpha.",
        Default = "half",
        ValueName = "alpha",
    };

    public static readonly StudyOption Thresholds = new DesignOption<IReadOnlyList<long?>?>(
        "thresholds", OptionTypes.Thresholds, design => design.Thresholds, (design, value) => design with { Thresholds = value })
    {
        Topic = OptionTopic.Boundary,
        Label = "Own thresholds",
        Help = "A protocol's own count at or above which each planned look signals, or none.",
        Example = "none 12 15",
        ValueName = "count",
        IsGuarded = false,
    };

    public static readonly StudyOption LowerThresholds = new DesignOption<IReadOnlyList<long?>?>(
        "lowerThresholds", OptionTypes.Thresholds,
        design => design.LowerThresholds, (design, value) => design with { LowerThresholds = value })
    {
        Topic = OptionTopic.Boundary,
        Label = "Own lower thresholds",
        Help = "A protocol's own count at or below which each planned look signals, or none.",
        Example = "none 1 3",
        ValueName = "count",
    };

    public static readonly StudyOption AllowShortLimit = new DesignOption<bool?>(
        "allowShortLimit", OptionTypes.Truth,
        design => design.AllowShortLimit, (design, value) => design with { AllowShortLimit = value })
    {
        Topic = OptionTopic.Boundary,
        Label = "Allow a short limit",
        Help = "Takes a limit too short to use all of alpha. The test then signals at the Mth event.",
    };

    public static readonly StudyOption BiasMean = new DesignOption<double?>(
        "biasMean", OptionTypes.Number, design => design.BiasMean, (design, value) => design with { BiasMean = value })
    {
        Topic = OptionTopic.Bias,
        Label = "Mean log bias",
        Help = "The mean of the studies' log bias, as negative controls show it.",
        Default = "0",
        ValueName = "mean",
    };

    public static readonly StudyOption BiasSd = new DesignOption<double?>(
        "biasSd", OptionTypes.Number, design => design.BiasSd, (design, value) => design with { BiasSd = value })
    {
        Topic = OptionTopic.Bias,
        Label = "SD of the log bias",
        Help = "The SD of the studies' log bias.",
        Default = "0",
        ValueName = "sd",
    };

    /// <summary>
    /// Those that a study can have. A new one goes at the end, since generated clients take them in this order.
    /// </summary>
    public static IReadOnlyList<StudyOption> All { get; } =
    [
        Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents, Dispersion,
        History, EventLimit, Spending, SpendingTable, Tails, LowerAlpha, Thresholds, LowerThresholds, AllowShortLimit,
    ];

    /// <summary>Those that a calculator can have.</summary>
    public static IReadOnlyList<StudyOption> WithBias { get; } = [.. All, BiasMean, BiasSd];
}
