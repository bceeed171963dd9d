using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>A question about a design, as the tool, the API and the dashboard all ask it.</summary>
public abstract class Calculation<T>
    where T : class
{
    /// <summary>The number of results, known before any design is built.</summary>
    protected abstract double Results { get; }

    public Outcome<T> Run(SolveOptions options)
    {
        try
        {
            return TooMany(1_000_000) ?? (Outcome<T>)Calculate(options);
        }
        catch (DesignException refused)
        {
            return Refusal.Invalid(refused.Field, refused.Reason);
        }
    }

    /// <summary>Refuses, without solving anything, a question that is not valid or is past these limits.</summary>
    public Refusal? Check(int mostResults, double mostWork)
    {
        try
        {
            if (TooMany(mostResults) is { } refusal)
            {
                return refusal;
            }

            var work = EstimateWork();
            return work > mostWork ? TooLarge($"This takes about {work:N0} units of work, and the most is {mostWork:N0}.") : null;
        }
        catch (DesignException refused)
        {
            return Refusal.Invalid(refused.Field, refused.Reason);
        }
    }

    /// <summary>In the units of <see cref="Work"/>.</summary>
    protected abstract double EstimateWork();

    protected abstract T Calculate(SolveOptions options);

    private static Refusal TooLarge(FormattableString cause) =>
        Refusal.TooLarge("", cause.ToString(CultureInfo.InvariantCulture));

    private Refusal? TooMany(int most) =>
        Results > most ? TooLarge($"This has {Results:N0} results, and the most is {most:N0}.") : null;
}
