using System.CommandLine;

namespace Sequential.Cli;

/// <summary>How doses or person-time become expected events, where a studies file does not say.</summary>
internal static class BaselineFlags
{
    public static readonly Option Window = OptionFlags.Of(RegistrationOptions.RiskWindow);

    public static readonly Option<string[]> Rate =
        Flags.Texts("--baseline-rate", "stratum=rate", "A stratum's rate, or a rate alone if there are no strata. Repeatable.");

    public static readonly Option<string?> Table =
        Flags.Text("--baseline-rates", "file", "A table of rates, with the columns outcome, stratum, rate and rate_unit.");

    public static Option[] OfTable => [Table, .. SideFileFlags.Rates.All];

    public static Option[] All => [.. OfTable, Rate, .. OptionFlags.Of(FromTable)];

    /// <summary>Rates have two flags of their own, for a stratum and for a table.</summary>
    private static IEnumerable<StudyOption> FromTable =>
        StudyOptions.Of(OptionTopic.Baseline).Except([RegistrationOptions.BaselineRates]);

    public static List<BaselineRate> Rates(this ParseResult arguments) =>
        [.. (arguments.GetValue(Rate) ?? []).Select(rate => CorrectionWording.ParseRate(rate).OrFail())];

    /// <summary>What the flags give for every study. Null if none gives any part of it, or a table of rates.</summary>
    public static Registration? Shared(this ParseResult arguments)
    {
        var isGiven = All.Concat(OptionFlags.Of(OptionTopic.Timing)).Any(flag => arguments.GetResult(flag) is not null);
        return isGiven ? arguments.Registration() with { BaselineRates = arguments.Rates() } : null;
    }

    /// <summary>Null if no flag gives any part of it.</summary>
    public static async Task<GivenBaseline?> BaselineAsync(this ParseResult arguments, CancellationToken cancellation)
    {
        if (arguments.Shared() is not { } shared)
        {
            return null;
        }

        return new(shared, arguments.GetValue(Table) is { } path ? await arguments.ReadRatesAsync(path, cancellation) : null);
    }

    public static async Task<IReadOnlyList<Row<PublishedRate>>> ReadRatesAsync(
        this ParseResult arguments, string path, CancellationToken cancellation)
    {
        await using var stream = await UserFiles.OpenTableAsync(path, cancellation);
        var table = RateFile.Read(stream, SideFileFlags.Rates.ReadOptions(arguments), cancellation).OrFail(path);
        new FileRemarks(table.PassedOver.InWords(), [], table.Warnings).Print(path);
        return table.Rows;
    }
}
