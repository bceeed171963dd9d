using Sequential.Contracts;

namespace Sequential.Harness;

/// <summary>A season of many outcomes with one rate, taken through <c>simulate</c>, <c>count</c> and <c>analyze</c>.</summary>
public static class SimulatedSeason
{
    public static IReadOnlyList<string> Comparators { get; } = ["historical", "self", "concurrent"];

    /// <summary>The outcomes are named o0, o1 and so on. Most studies reach their limit, and so can spend all of alpha.</summary>
    /// <param name="outcomes">How many.</param>
    /// <param name="flags">Those of <c>simulate</c>, which must include its seed and its effects.</param>
    public static async Task<List<Study>> AnalyzeAsync(int outcomes, params string[] flags)
    {
        using var folder = new TemporaryFolder();
        var tool = new Launch(ToolProcess.Executable, folder.Path);
        var listed = Enumerable.Range(0, outcomes)
            .Select(number => $"o{number}: {{codes: [X{number}], clean_window: 30, risk_window: 1-21}}");
        await File.WriteAllTextAsync(folder.Combine("protocol.yaml"), $$"""
            name: simulated
            start: 2025-01-06
            end: 2025-04-06
            lag: 7
            population: {ages: [0, 45], enrolled_before: 60}
            products:
              alpha: {codes: ["207"], doses: [all, 2]}
            outcomes: { {{string.Join(", ", listed)}} }
            comparators:
              historical: {from: 2024-10-01, to: 2024-12-31, design: {limit: 25} }
              self: {control_window: 43-63}
              concurrent: {control_window: 22-42}
            design: {limit: 40, spending: wald}
            """);

        await RunAsync("simulate --protocol protocol.yaml --patients 12000 --rate 80 --diagnoses 0 --out sites", flags);
        await RunAsync(
            "count protocol.yaml --data sites/site-1 --site site-1 --extracted-at 2025-06-15 --out sent --private kept");
        var analysis = await tool.RunAsync(["analyze", "sent", "--protocol", "protocol.yaml", "--strict", "--json"]);
        return analysis.Json<List<Study>>();

        async Task RunAsync(string command, params string[] more) =>
            (await tool.RunAsync([.. command.Split(' '), .. more])).Succeeded();
    }
}
