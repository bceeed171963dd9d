namespace Sequential.Surveillance;

/// <summary>Finds counts whose size suggests a slipped decimal point or a wrong unit.</summary>
internal static class Magnitudes
{
    /// <summary>How many of its source's periods a report is compared with.</summary>
    private const int Recent = 4;

    /// <summary>Uptake can grow tenfold in a week, so it takes more than that to be out of line.</summary>
    private const double FarOff = 20;

    public static void Check(StudyState before, StudyState after, List<CheckedReport> reports, Concerns concerns)
    {
        var limit = Exact.ToDecimal(before.Design.Limit);
        foreach (var report in reports)
        {
            var series = after.Received[report.Source];
            var own = series.Own(report.Entry);
            var field = report.Report.Cases is not null ? "cases" : report.Entry.Exposure?.Field ?? "expected";
            if (before.IsTesting && own.SampleSize > limit && concerns.Runs(DataCheck.Leap))
            {
                concerns.Warn(SizeWithoutExcess(own) > limit ? DataCheck.Leap : DataCheck.HighCount, report.At(
                    field,
                    $"This report alone adds {own.SampleSize:#,0.##} towards a limit of {limit:#,0.##}, and so ends the test."));
            }

            if (report.Report.Cases is null && own.Observed >= 0 && concerns.Runs(DataCheck.Expected))
            {
                CheckExpected(report, field, own, AgainstEarlier(own, series, report.Entry.Period, after.Summary), concerns);
            }
        }
    }

    private static void CheckExpected(CheckedReport report, string field, Counts own, string? earlierOnes, Concerns concerns)
    {
        if ((AreTooFew(own) ? Events() : earlierOnes) is { } comparison)
        {
            concerns.Warn(DataCheck.Expected, report.At(
                field, $"An expected count of {own.Baseline:#,0.######} is far out of line with {comparison}."));
        }
        else if (own.Observed >= 3 && own.Observed > 100 * own.Baseline)
        {
            concerns.Warn(DataCheck.HighCount, report.At(
                field, $"An expected count of {own.Baseline:#,0.######} is under a hundredth of {Events()}. Check its unit."));
        }

        string Events() => $"its {Wording.Count(own.Observed, "observed event")}";
    }

    /// <summary>What a report would add to the size if it had only the cases that its controls lead one to expect.</summary>
    private static decimal SizeWithoutExcess(Counts own) =>
        RatioPooling.RatioOf(own.Observed, own.Matched is null ? null : own.Controls, own.Expected) is > 1e-9 and var ratio
            ? own.Controls + (own.Controls / (decimal)Math.Min(ratio, 1e9))
            : own.SampleSize;

    // Too few events must also be beyond chance, which an LLR of 12 is at about one in a million.
    private static bool AreTooFew(Counts own)
    {
        var expected = (double)own.Baseline;
        return own.Observed < expected / 10 && Likelihood(own.Observed, own.Observed) - Likelihood(own.Observed, expected) > 12;
    }

    private static string? AgainstEarlier(Counts own, Series series, Period period, Summary? summary)
    {
        var expected = (double)own.Baseline;
        var count = 0;
        var least = double.MaxValue;
        var most = 0.0;
        foreach (var entry in series.Earlier(period))
        {
            if (count == Recent || entry.Period <= summary?.Through
                || (double)series.Own(entry).Baseline is not (> 0 and var size))
            {
                break;
            }

            count++;
            least = Math.Min(least, size);
            most = Math.Max(most, size);
            if (expected <= 0 || (expected <= FarOff * most && expected >= least / FarOff))
            {
                return null;
            }
        }

        // A real change in exposure takes the events with it. Only after a steady run is the jump alone enough.
        var nearest = expected > most ? most : least;
        var steady = count >= 3 && most < 3 * least && Math.Max(expected / nearest, nearest / expected) > 50;
        return count > 0 && (steady || Likelihood(own.Observed, nearest) - Likelihood(own.Observed, expected) > 4)
            ? FormattableString.Invariant($"earlier ones, such as {nearest:#,0.######}")
            : null;
    }

    /// <summary>Poisson's log likelihood, less the terms that the mean does not affect.</summary>
    private static double Likelihood(long observed, double mean) => (observed == 0 ? 0 : observed * Math.Log(mean)) - mean;
}
