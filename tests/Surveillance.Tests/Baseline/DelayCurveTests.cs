namespace Sequential.Surveillance.Tests;

/// <summary>A curve, fed back to a study, must reproduce the triangle that it came from.</summary>
public sealed class DelayCurveTests
{
    private const decimal DosesADay = 1_000_000;

    private static readonly DateOnly Start = new(2024, 1, 1);

    [Theory]
    [InlineData(PeriodKind.Date, 1)]
    [InlineData(PeriodKind.Date, 7)]
    [InlineData(PeriodKind.Week, 1)]
    [InlineData(PeriodKind.Week, 7)]
    [InlineData(PeriodKind.Month, 7)]
    [InlineData(PeriodKind.Month, 30)]
    [InlineData(PeriodKind.Quarter, 30)]
    public void A_curve_reproduces_its_triangle(PeriodKind kind, int daysApart)
    {
        var random = new Random(daysApart + (100 * (int)kind));
        foreach (var window in new RiskWindow[] { new(0, 0), new(1, 7), new(random.Next(4), random.Next(14, 43)) })
        {
            var reports = Triangle(kind, daysApart, window, random);
            var series = reports.GroupBy(report => report.Period!).Select(same => new RestatedCount(
                Period.Parse(same.Key),
                [.. same.Select(one => new ExtractedCount(one.ExtractedAt!.Value, one.Observed!.Value, one.Doses))]));

            var curve = DelayCurve.Estimate([.. series], window, null).Value!;

            var basis = new Basis(RateUnit.Parse("per 1000 doses"), window, ReportingDelay.Parse(curve.ReportingDelay));
            Assert.Empty(curve.Warnings);
            Assert.All(reports, report =>
            {
                var exposure = new Exposure(report.Doses!.Value, 1) { Measure = Measure.Doses };
                var entry = new Entry(Period.Parse(report.Period!), default, false, exposure, report.ExtractedAt);
                var whenComplete = (double)report.Doses / 1000;
                var expected = (double)basis.ExpectedOf(entry, Series.Empty, null, rate: 1);
                Assert.Equal(report.Observed!.Value, expected, 1 + (0.002 * whenComplete));
            });
        }
    }

    /// <summary>Exact counts, day by day, under a ragged delay. Extractions fall on any day, even within a period.</summary>
    private static List<Report> Triangle(PeriodKind kind, int daysApart, RiskWindow window, Random random)
    {
        var weights = Enumerable.Range(0, random.Next(2, 25)).Select(_ => Math.Pow(random.NextDouble(), 3)).ToArray();
        var shares = weights.Select((_, delay) => weights[..(delay + 1)].Sum() / weights.Sum()).ToArray();
        var periods = Enumerable.Range(0, 400).Select(day => PeriodOf(Start.AddDays(day), kind)).Distinct().Take(4).ToList();
        var horizon = Period.Parse(periods[0]).Days(null)!.Value.Count + window.Last + shares.Length + 14 + daysApart;
        var offset = random.Next(daysApart);
        return
        [
            .. from period in periods
               let days = Period.Parse(period).Days(null)!.Value
               from extraction in Enumerable.Range(0, (horizon / daysApart) + 1)
               let date = Start.AddDays(offset + (extraction * daysApart))
               let age = date.DayNumber - days.First.DayNumber
               where age >= 0
               let dosed = Math.Min(age + 1, days.Count)
               let onRecord = (
                   from dose in Enumerable.Range(0, dosed)
                   from day in Enumerable.Range(window.First, window.Days)
                   where dose + day <= age
                   select shares[Math.Min(age - dose - day, shares.Length - 1)]).Sum()
               select new Report
               {
                   Period = period,
                   ExtractedAt = new(date, default, TimeSpan.Zero),
                   Doses = DosesADay * dosed,
                   Observed = (long)Math.Round((double)DosesADay / 1000 * onRecord / window.Days),
               },
        ];
    }

    private static string PeriodOf(DateOnly day, PeriodKind kind) => kind switch
    {
        PeriodKind.Date => FormattableString.Invariant($"{day:yyyy-MM-dd}"),
        PeriodKind.Week => $"2024-W{1 + ((day.DayNumber - Start.DayNumber) / 7)}",
        PeriodKind.Month => $"{day.Year}-{day.Month}",
        _ => $"{day.Year}-Q{(day.Month + 2) / 3}",
    };
}
