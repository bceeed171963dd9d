using System.Text;

namespace Sequential.Files.Tests;

/// <summary>Protocols and sites' files that are written in the tests.</summary>
internal static class Written
{
    public const string Protocol = """
        name: season-2025
        start: 2025-08-31
        end: 2026-01-17
        period: mmwr-week
        sites: [North, South]
        products:
          alpha: {title: Vaccine A, doses: [all, 1, 2], planned_doses: {12-29: 400000, 30+: 900000}}
        outcomes:
          myocarditis: {risk_window: 1-21}
          fracture: {risk_window: 1-42, negative_control: true, design: {limit: 300}}
        comparators:
          historical: {rates: rates.csv}
          self: {control_window: 43-84}
        design: {spending: wald, min_events: 3, reporting_delay: 0=0.3; 28=1}
        """;

    public static SeasonBaseline Rates { get; } = RatesOf(
        ("myocarditis", "12-29", 20), ("myocarditis", "30+", 10), ("fracture", "12-29", 100), ("fracture", "30+", 200));

    public static SeasonBaseline RatesOf(params (string Outcome, string? Stratum, decimal Rate)[] rates) =>
        new()
        {
            Published =
            [.. rates.Select(rate => new RateRow(rate.Outcome, rate.Stratum, rate.Rate, "per 100000 person-years"))]
        };

    /// <summary>The usual protocol, with each first text replaced by the second.</summary>
    public static string ProtocolWith(params (string Old, string New)[] edits) => edits.Aggregate(Protocol, (text, edit) =>
    {
        Assert.Contains(edit.Old, text);
        return text.Replace(edit.Old, edit.New, StringComparison.Ordinal);
    });

    public static Season SeasonOf(string text, SeasonBaseline? baseline = null) => Season.Of(text, baseline ?? Rates).Good();

    /// <summary>A file's text, with bars for line breaks.</summary>
    public static InputFile File(string name, string text) =>
        new(name, new MemoryStream(Encoding.UTF8.GetBytes(text.Replace('|', '\n'))));

    public static SeasonStudy Study(this Season season, string name) =>
        Assert.IsType<SeasonStudy>(season.Find($"{season.Protocol.Name}/{name}"));

    public static T Good<T>(this Outcome<T> outcome)
        where T : class
    {
        Assert.False(outcome.IsRefused, outcome.Refusal?.ToString());
        return outcome.Value;
    }

    public static Problem OnlyProblem<T>(this Outcome<T> outcome)
        where T : class => Assert.Single(Assert.IsType<Refusal>(outcome.Refusal).Problems);
}
