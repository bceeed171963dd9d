using Sequential.Statistics;

namespace Sequential.Dashboard;

/// <summary>What a design must detect, and how often data will arrive before its limit.</summary>
internal sealed record DesignQuestion(StudyDesign Design, double Rr, double? Power, int Looks);

/// <summary>The design page's fields. Those of the design are in the page's address too, so that it can be shared.</summary>
internal static class DesignFields
{
    private const int MostMonths = 240;

    public static readonly FormField Rr = new("rr", "Relative risk to detect") { Initial = "2", IsRequired = true };

    public static readonly FormField Power =
        new("power", "Power") { Initial = "0.9", Help = "The chance of detecting it, from which the limit is found." };

    public static readonly FormField Arrivals = FormField.Choice<Schedule>("schedule", "How often data arrive") with
    {
        Initial = Schedule.Weekly.Word(),
    };

    public static readonly FormField Months = new("months", "Months to reach the limit") { Initial = "12" };

    public static readonly FormField[] First =
    [
        Rr,
        Power,
        OptionFields.Of(DesignOptions.Alpha) with { Initial = DesignOptions.Alpha.Default, Help = DesignOptions.Alpha.Help },
        OptionFields.Of(DesignOptions.MinEvents),
        Arrivals,
        Months,
    ];

    public static readonly FormField[] OfTest =
        [.. Of(OptionTopic.Test).Where(field => !First.Any(first => first.Name == field.Name))];

    public static readonly FormField[] OfModel = Of(OptionTopic.Model);
    public static readonly FormField[] OfBoundary = Of(OptionTopic.Boundary);
    public static readonly FormField[] OfDesign = [.. First, .. OfTest, .. OfModel, .. OfBoundary];

    public static readonly FormField Name = new("study", "Name");

    public static readonly FormField Reports = FormField.Choice(
        "reports", "Reports will give",
        ("", "Counts only"), ("doses", "Doses"), ("person-time", "Person-time"),
        ("exposed", "Exposure in the unit of the rates")) with
    {
        Help = "What comes beside the events, in place of an expected count.",
    };

    public static readonly FormField[] OfDescription = [Name, .. Of(OptionTopic.Description)];
    public static readonly FormField[] OfTiming = Of(OptionTopic.Timing);
    public static readonly FormField[] OfBaseline = [Reports, .. Of(OptionTopic.Baseline)];
    public static readonly FormField[] OfStudy = [.. OfDescription, .. OfTiming, .. OfBaseline];
    public static readonly FormField[] All = [.. OfDesign, .. OfStudy];

    public static Link AddressOf(PageRequest request) =>
        OfDesign.Aggregate(new Link("/design"), (link, field) => link.With(field.Name, request.Typed(field)));

    public static Outcome<DesignQuestion> Read(PageRequest request)
    {
        var options = OptionFields.Read(request, DesignOptions.All);
        List<Problem> problems = [.. options.Refusal?.Problems ?? []];
        var rr = NumberIn(Rr);
        var power = NumberIn(Power);
        if (request.Typed(Rr) is null)
        {
            problems.Add(new(Rr.Name, "The relative risk to detect is required."));
        }

        var schedule = Words.Parse<Schedule>(request.Typed(Arrivals) ?? Arrivals.Initial);
        if (schedule is null)
        {
            problems.Add(new(Arrivals.Name, Words.Fault<Schedule>()));
        }

        var months = Number.ParseWhole(request.Typed(Months) ?? Months.Initial);
        if (months is not (>= 1 and <= MostMonths))
        {
            problems.Add(new(Months.Name, $"Must be a whole number from 1 to {MostMonths}."));
        }

        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        var design = options.Value?.Design ?? new();
        if (design is { Model: Model.Conditional, History: null })
        {
            design = design with { History = History.FixedPeriod };
        }

        var looks = Math.Max(1, (int)schedule.GetValueOrDefault() * months.GetValueOrDefault() / 12);
        return new DesignQuestion(design, rr.GetValueOrDefault(), power, looks);

        double? NumberIn(FormField field)
        {
            var text = request.Typed(field);
            var number = Number.Parse(text);
            if (text is not null && number is null)
            {
                problems.Add(new(field.Name, Number.Fault(text)));
            }

            return number;
        }
    }

    private static FormField[] Of(OptionTopic topic) => [.. StudyOptions.Of(topic).Select(OptionFields.Of)];
}
