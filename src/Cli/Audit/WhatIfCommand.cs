using System.CommandLine;

namespace Sequential.Cli;

internal sealed class WhatIfCommand : ReplayCommand
{
    private readonly Option<double?> _scale =
        Flags.Number("--scale-expected", "factor", "Multiply every expected count by this.");
    private readonly Option<string[]> _sites = Flags.Texts("--without-site", "site", "Leave out a site. Repeatable.");
    private readonly Option<string[]> _strata =
        Flags.Texts("--without-stratum", "stratum", "Leave out a stratum, or all that fit a pattern: '12-29 *'. Repeatable.");
    private readonly Option<string[]> _onlyStrata =
        Flags.Texts("--only-stratum", "stratum", "Keep only a stratum, or those that fit such a pattern. Repeatable.");

    public WhatIfCommand()
        : base(
            "what-if", "Replay a study under another design or baseline, or without some of its data. Nothing is stored.",
            "what-if mmr-fever --min-events 1", "what-if mmr-fever --limit 50 --spending wald",
            "what-if mmr-fever --scale-expected 1.5", "what-if mmr-fever --baseline-rates other.csv --without-site north")
    {
        Array.ForEach<Option>([_scale, _sites, _strata, _onlyStrata, BaselineFlags.Rate, .. BaselineFlags.OfTable], Add);
        Array.ForEach(FileFlags.OfAnyFile, Add);
        this.AddDesign();
        this.AddView();
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var rates = await RatesAsync(arguments, server);
        var route = arguments.Design().Fields()
            .Aggregate(RouteTo("/what-if", arguments), (soFar, field) => soFar.With(field.Name, field.Value))
            .With("scaleExpected", arguments.GetValue(_scale))
            .With("baselineRate", rates.Select(rate => $"{rate.Stratum}={rate.Rate}"))
            .With("withoutSite", arguments.GetValue(_sites)).With("withoutStratum", arguments.GetValue(_strata))
            .With("onlyStratum", arguments.GetValue(_onlyStrata));
        var result = await server.GetAsync<WhatIfResult>(route);
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
            return;
        }

        // The mark is in the name too, so that every row of a saved table carries it.
        (format == Format.Csv ? Console.Error : Console.Out).WriteLine($"{Text.Printable(result.Notice)}\n");
        StudyOutput.Print([result.Study with { Name = $"{result.Study.Name} (what-if)" }], arguments.View());
        if (format == Format.Text)
        {
            Console.WriteLine($"\nThe real study: {result.Actual.Design.InWords()}.\n{Text.Printable(result.Actual.Standing())}");
        }
    }

    /// <summary>A table's rates are found by the study's outcome, and must be in its unit.</summary>
    private async Task<IReadOnlyList<BaselineRate>> RatesAsync(ParseResult arguments, ServerClient server)
    {
        if (arguments.GetValue(BaselineFlags.Table) is null
            || await arguments.BaselineAsync(server.Cancellation) is not { } given)
        {
            return arguments.Rates();
        }

        var study = await server.GetAsync<Study>(RouteTo("", arguments));
        var other = given.Apply(study.Name, new() { Outcome = study.Outcome, RateUnit = study.RateUnit }).OrFailByFlag();
        return other.RateUnit == study.RateUnit
            ? other.BaselineRates ?? []
            : throw Failure.Refused($"--baseline-rates: They are {other.RateUnit}, but the study's rates have no unit.");
    }
}
