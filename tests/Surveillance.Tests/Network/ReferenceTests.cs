using System.Globalization;

namespace Sequential.Surveillance.Tests;

/// <summary>The rows of tests/reference/network that need a study's rules. The solver's tests have the others.</summary>
public sealed class ReferenceTests
{
    public static TheoryData<int> Numbers(string file) => [.. Enumerable.Range(0, Rows(file).Count)];

    [Theory]
    [InlineData("bh_16_places", FdrMethod.Bh, 16)]
    [InlineData("bh_100_places", FdrMethod.Bh, 100)]
    [InlineData("by_16_places", FdrMethod.By, 16)]
    [InlineData("by_100_places", FdrMethod.By, 100)]
    public void Q_values(string column, FdrMethod method, int places)
    {
        var rows = Rows("q_values").OrderBy(row => Number(row["p"])).ToList();

        var values = Assessment.QValues(rows.ConvertAll(row => Number(row["p"])), places, method);

        Assert.All(rows.Zip(values), pair => Close(pair.First[column], pair.Second));
    }

    [Theory]
    [InlineData("p", 1)]
    [InlineData("p_null_rr_1.5", 1.5)]
    public void A_varying_ratio(string column, double nullRr)
    {
        var study = new Scenario(new Design(500, nullRr: nullRr, model: Model.Binomial, ratio: 5, boundary: Boundary.Spending));
        foreach (var row in Rows("varying_ratio"))
        {
            study.Submit(Cases(row["period"], (long)Number(row["cases"]), (long)Number(row["controls"]), Number(row["ratio"])));

            Close(row[column], Readings.Fill(study.Study, new()).PValue);
        }
    }

    [Theory]
    [MemberData(nameof(Numbers), "dispersion_check")]
    public void The_dispersion_check(int index)
    {
        var (row, study) = (Rows("dispersion_check")[index], new Scenario(new Design(20)));
        var periods = row["observed"].Split(';').Zip(row["expected"].Split(';'));
        study.Submit([.. periods.Select((one, period) => Of(period, (long)Number(one.First), (decimal)Number(one.Second)))]);

        var check = study.Study.DispersionCheck;

        Close(row["dispersion"], row["block"] == "1" ? check?.Estimate : check?.BlockEstimate);
        Close(row["p"], row["block"] == "1" ? check?.PValue : check?.BlockPValue);
        Assert.Equal(check?.PValue <= 0.001 || check?.BlockPValue <= 0.001, check?.Warning ?? false);
    }

    [Theory]
    [MemberData(nameof(Numbers), "sites")]
    public void Sites_whether_sent_by_period_or_as_running_totals(int index)
    {
        var (row, input) = (Rows("sites")[index], Rows("sites_input"));
        var design = row["model"] == "binomial"
            ? new Design(500, model: Model.Binomial, ratio: 2)
            : new Design(50) { Dispersion = Number(row["dispersion"]) };
        foreach (var cumulative in new[] { false, true })
        {
            var study = new Scenario(design);
            study.Submit(
                new Submission { Cumulative = cumulative, Reports = input.ConvertAll(one => ReportOf(one, cumulative)) });

            var check = SiteChecks.Of(study.State).Single(site => site.Site == row["site"]);

            Close(row["rr_without"], check.Without!.Rr);
            Close(row["p_adjusted"], check.PValue);
        }

        Report ReportOf(Dictionary<string, string> one, bool cumulative)
        {
            var parts =
                input[..(input.IndexOf(one) + 1)].FindAll(other => cumulative ? other["site"] == one["site"] : other == one);
            var (events, all) = ((long)Sum("observed_or_cases"), (long)Sum("cases_plus_controls"));
            return (design.Ratio is null
                ? Of(one["period"], events, Sum("expected"))
                : Cases(one["period"], events, all - events))
                with
            { Site = one["site"] };

            decimal Sum(string column) => parts.Sum(part => (decimal)Number(part[column]));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void Close(string expected, double? actual)
    {
        Assert.Equal(expected == "", actual is null);
        Assert.True(actual is null || Math.Abs((actual.Value / Number(expected)) - 1) < 1e-7, $"{actual} is not {expected}.");
    }

    private static List<Dictionary<string, string>> Rows(string file)
    {
        var lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "reference", "network", $"{file}.csv"));
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())];
    }
}
