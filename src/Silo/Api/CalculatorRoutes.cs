using Microsoft.OpenApi;
using Sequential.Statistics;

namespace Sequential.Silo;

/// <summary>The design calculators, with the parameters and the JSON of the commands of the same names.</summary>
internal static class CalculatorRoutes
{
    private static readonly QueryParameter<double?> Rr = QueryParameter.Number("rr", "The relative risk to detect. Required.");
    private static readonly QueryParameter<double?> Power =
        QueryParameter.Number("power", "The chance of detecting it. Default 0.9.");
    private static readonly QueryParameter<double?> Rate =
        QueryParameter.Number("baselineRate", "Events in the rate unit, or without one, per dose or unit of person-time.");
    private static readonly QueryParameter<double?> By = QueryParameter.Number("by", "Stop at this size, short of the limit.");
    private static readonly QueryParameter<int?> Looks = QueryParameter.Whole("looks", "How often data arrive before the limit.");
    private static readonly QueryParameter<Objective?> Objective =
        QueryParameter.Word<Objective>("objective", "What is to be least. Default time-to-signal.");
    private static readonly QueryParameter<int[]> EventLimits =
        QueryParameter.Wholes("eventLimit", "Conditional: limits in events, in place of limit.");
    private static readonly QueryParameter<double[]> Rrs = QueryParameter.Numbers("rr", "The true relative risks.");
    private static readonly QueryParameter<double[]> TrueRrs = QueryParameter.Numbers("trueRr", "Default 1.5, 2, 3, 4 and rr.");
    private static readonly QueryParameter<double[]> Limits = QueryParameter.Numbers("limit", "The values of T.");
    private static readonly QueryParameter<double[]> Delays = QueryParameter.Numbers("delay", "The values of D. Default 0.");
    private static readonly QueryParameter<bool?> Conservative =
        QueryParameter.Flag("conservative", "Only the cells where alpha jumps.");

    private static readonly QueryParameter<int[]> MinEvents = QueryParameter.Wholes(
        "minEvents",
        "The values of M. Default 4, except that a comparison without several delays takes 1, 2, 3, 4, 6, 8 and 10.");

    private static readonly QueryParameter<IReadOnlyList<double>> Ratios = new(
        DesignOptions.Ratio.Name,
        $"{DesignOptions.Ratio.Help} Give one for all looks, or one for each planned look, as in 1,2,3.",
        new() { Type = JsonSchemaType.Number | JsonSchemaType.String },
        values => DesignText.Ratios($"{values}") switch
        {
            { } ratios => (ratios, null),
            null when values is [""] => (null, null),
            null => (null, DesignText.RatioFault),
        });

    public static void MapCalculators(this IEndpointRouteBuilder api)
    {
        var baseline = DesignQuery.Of(RegistrationOptions.RateUnit, RegistrationOptions.RiskWindow);
        var start = DesignQuery.Of(DesignOptions.MinEvents, DesignOptions.Delay);
        var shared = DesignQuery.WithBias.Except(start).Except(DesignQuery.Of(DesignOptions.Limit, DesignOptions.EventLimit));
        var ofPower = DesignQuery.WithBias.Select(parameter => parameter.Name == Ratios.Name ? Ratios : parameter);

        api.Map("/power", [Rrs, By, .. ofPower], request =>
                new PowerCalculation(DesignQuery.From(request), Rrs.From(request) ?? [], By.From(request))
                {
                    Ratios = Ratios.From(request) ?? [],
                })
            .WithName("getPower").WithSummary("A design's power, time to signal and expected sample size");

        api.Map("/sample-size", [Rr, Power, Rate, .. baseline, .. start, .. shared],
            request =>
                new SampleSizeCalculation(DesignQuery.From(request), Rr.From(request), Power.From(request), Rate.From(request))
                {
                    RateUnit = DesignQuery.RegistrationFrom(request).RateUnit,
                    RiskWindow = DesignQuery.RegistrationFrom(request).RiskWindow,
                })
            .WithName("getSampleSize").WithSummary("The smallest limit that attains a power");

        api.Map("/table", [Limits, EventLimits, MinEvents, Delays, Rrs, Conservative, .. shared], request => new TableCalculation(
                DesignQuery.From(request),
                Limits.From(request) ?? [],
                MinEvents.From(request) ?? [],
                Delays.From(request) ?? [],
                Rrs.From(request) ?? [],
                Conservative.From(request) ?? false)
        {
            EventLimits = EventLimits.From(request) ?? [],
        })
            .WithName("getTable").WithSummary("Critical values and power for every combination of T, M, D and relative risk");

        api.Map("/compare", [Rr, Power, TrueRrs, MinEvents, Delays, .. shared], request => new CompareCalculation(
                DesignQuery.From(request),
                Rr.From(request),
                Power.From(request),
                TrueRrs.From(request) ?? [],
                MinEvents.From(request) ?? [],
                Delays.From(request) ?? []))
            .WithName("getComparison").WithSummary("The time to signal of each M and D, at equal alpha and power");

        api.Map("/boundaries", [Rr, Power, Looks, .. DesignQuery.All], request =>
                new BoundariesCalculation(DesignQuery.From(request), Rr.From(request), Power.From(request), Looks.From(request)))
            .WithName("getBoundaries")
            .WithSummary("How each boundary performs when data arrive so many times, and which is best");

        api.Map("/optimize", [Rr, Power, Objective, .. DesignQuery.All], request =>
                new OptimizeCalculation(
                    DesignQuery.From(request), Rr.From(request), Power.From(request), Objective.From(request)))
            .WithName("getOptimum").WithSummary("The boundary that signals or ends soonest, with a given power");
    }

    private static RouteHandlerBuilder Map<T>(
        this IEndpointRouteBuilder api, string path, QueryParameter[] parameters, Func<HttpRequest, Calculation<T>> read)
        where T : class => api
        .MapGet(path, (HttpRequest request, CalculatorLane lane, CancellationToken cancellation) =>
            lane.RunAsync(read(request), cancellation).ToResult())
        .Requires(Role.Viewer).WithQuery(parameters).WithTags("Design")
        .Produces<T>().ProducesProblem(StatusCodes.Status413PayloadTooLarge)
        .WithDescription(FormattableString.Invariant(
            $"Up to {CalculatorLane.MostResults:N0} results and {CalculatorLane.MostWork:N0} units of work (about T a design)."));
}
