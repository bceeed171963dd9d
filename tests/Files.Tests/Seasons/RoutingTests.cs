namespace Sequential.Files.Tests;

public sealed class RoutingTests
{
    private const string Header = "product,dose,outcome,site,period,stratum,extracted_at,observed,doses,cases,controls|";
    private const string All = "season-2025/alpha/myocarditis/historical";

    private static readonly Season Season = Written.SeasonOf(Written.Protocol);

    [Fact]
    public void Rows_find_their_studies_and_numbered_doses_feed_the_historical_study_of_all()
    {
        var file = Read(Header
            + "alpha,1,myocarditis,North,2025-W36,30+,2025-09-06,1,100,,|"
            + "Vaccine A,dose 2,MYOCARDITIS,North,2025-W36,30+,2025-09-06,2,50,,|"
            + "alpha,3,myocarditis,North,2025-W36,30+,2025-09-06,4,7,,|"
            + "alpha,2,myocarditis,North,2025-W36,30+,2025-09-06,,,3,1|"
            + "alpha,3,myocarditis,North,2025-W36,30+,2025-09-06,,,1,1");

        Assert.Equal(
            [
                "season-2025/alpha/dose-1/myocarditis/historical", "season-2025/alpha/dose-2/myocarditis/historical",
                "season-2025/alpha/dose-2/myocarditis/self", All,
            ],
            file.Rows.Select(row => row.Study));
        Assert.Equal((7, 157), (file.Rows[^1].Value.Observed, file.Rows[^1].Value.Doses));
        Assert.Contains("no 'season-2025/alpha/dose-3/myocarditis/self'", Assert.Single(file.PassedOver.InWords()));
    }

    [Fact]
    public void A_sites_own_rows_for_all_doses_take_the_place_of_the_sums()
    {
        var file = Read(Header
            + "alpha,1,myocarditis,North,2025-W36,30+,2025-09-06,1,100,,|"
            + "alpha,all,myocarditis,North,2025-W36,30+,2025-09-06,5,300,,|"
            + "alpha,1,myocarditis,South,2025-W36,30+,2025-09-06,2,100,,");

        Assert.Equal([("North", 5), ("South", 2)],
            file.Rows.Where(row => row.Study == All).Select(row => (row.Value.Site, row.Value.Observed)));
    }

    [Fact]
    public void Doses_in_separate_files_are_summed_and_keep_their_expected_count()
    {
        const string Columns = "dose,outcome,site,period,observed,expected,completeness|";

        var file = Read(Columns + "1,myocarditis,North,2025-W36,1,3,1", Columns + "2,myocarditis,North,2025-W36,2,1,0.2");

        var sum = Assert.Single(file.Rows, row => row.Study == All).Value;
        Assert.Equal((3, 3.2m), (sum.Observed, sum.Expected * sum.Completeness));
    }

    [Theory]
    [InlineData("alpha,1,myocardits,North,2025-W36,30+,2025-09-06,1,100,,", "line 2, column outcome", "nearest is 'myocarditis'")]
    [InlineData("alpha,first,myocarditis,North,2025-W36,30+,2025-09-06,1,100,,", "line 2, column dose", "not a dose")]
    [InlineData("alpha,2,myocarditis,North,2025-W36,30+,2025-09-06,1,100,,", "line 2, dose", "no rows of dose 1")]
    [InlineData("alpha,1,myocarditis,West,2025-W36,30+,2025-09-06,1,100,,", "line 2, column site", "West")]
    [InlineData(
        "alpha,1,fracture,North,2025-W36,30+,2025-09-06,1,100,,|alpha,2,fracture,North,2025-W36,30+,2025-09-07,1,100,,",
        "line 3", "would lose it")]
    public async Task A_bad_row_is_named_by_its_own_file_and_line_and_nothing_is_stored(string rows, string place, string says)
    {
        var network = new OfflineNetwork(default);
        await Season.RegisterAsync(
            new(), (name, study, dryRun) => Task.FromResult(network.Register(name, study, dryRun)), default);
        InputFile[] files = [Written.File("good.csv", Header + "alpha,1,myocarditis,South,2025-W36,30+,2025-09-06,1,100,,"),
            Written.File("bad.csv", Header + rows)];
        var stored = 0;

        var imported = await SeasonReports.Read(Season, files, new(), default).Good().ImportAsync(
            (submission, dryRun) =>
            {
                Interlocked.Add(ref stored, dryRun ? 0 : 1);
                return Task.FromResult(network.Submit(submission, dryRun));
            },
            default);

        Assert.StartsWith($"bad.csv: {place}", imported.Refusal?.ToString());
        Assert.Contains(says, imported.Refusal?.ToString());
        Assert.Equal(0, stored);
    }

    [Fact]
    public void A_file_without_a_column_that_varies_is_refused_once()
    {
        var file = Written.File("a.csv", "site,period,observed,expected|North,1,0,1|North,2,0,1");

        Assert.Contains(
            "The column outcome is missing", SeasonReports.Read(Season, [file], new(), default).OnlyProblem().Message);
    }

    private static ParsedFile<Report> Read(params string[] files)
    {
        var file = SeasonReports.Read(
            Season, [.. files.Select((text, index) => Written.File($"{index}.csv", text))], new(), default).Good().File;
        Assert.Empty(file.Problems);
        return file;
    }
}
