using System.Globalization;
using Sequential.Contracts;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>
/// What the serializer would write for a solution. Starting the serializer takes longer than all the rest of <c>cv</c>.
/// </summary>
internal static class SolutionJson
{
    public static string Of(Solution solution)
    {
        var design = solution.Design;
        var model = design.Model switch { Model.Binomial => "binomial", Model.Conditional => "conditional", _ => "poisson" };
        return $$"""
            {
              "design": {
                "limit": {{Number(design.Limit)}},
                "minEvents": {{Number(design.MinEvents)}},
                "delay": {{Number(design.Delay)}},
                "alpha": {{Number(design.Alpha)}},
                "nullRr": {{Number(design.NullRr)}},
                "model": "{{model}}",
                "boundary": "{{(design.Boundary == Boundary.Spending ? "spending" : "flat")}}",
                "rho": {{Number(design.Rho)}},
                "ratio": {{Number(design.Ratio)}},
                "groupSizes": {{(design.GroupSizes is { } sizes ? List(sizes) : "null")}},
                "historicalEvents": {{Number(design.HistoricalEvents)}}
              },
              "criticalValue": {{Number(solution.CriticalValue)}},
              "attainedAlpha": {{Number(solution.AttainedAlpha)}},
              "conservative": {{(solution.Conservative ? "true" : "false")}},
              "liberalCriticalValue": {{Number(solution.LiberalCriticalValue)}},
              "liberalAlpha": {{Number(solution.LiberalAlpha)}}
            }
            """;
    }

    private static string Number(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "null";

    private static string List(IReadOnlyList<double> numbers) =>
        $"[{string.Join(", ", numbers.Select(number => Number(number)))}]";
}
