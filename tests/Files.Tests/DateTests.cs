using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

public sealed class DateTests
{
    [Theory]
    [InlineData("2024-02-15", "2024-2-15|2024/02/15|2024.02.15|20240215|15/02/2024|2/15/2024|15.2.2024|15-02-2024|2/15/24")]
    [InlineData("2024-02-15", "15 Feb 2024|15-Feb-24|15FEB2024|February 15, 2024|Thursday, 15th February 2024|2024年2月15日")]
    [InlineData("2024-02-15", "2024-02-15 00:00:00|2024-02-15T00:00:00.000Z|2/15/2024 12:00:00 AM|15FEB2024:00:00:00")]
    [InlineData("2024-03-03", "03/03/2024")]
    [InlineData("2024-09", "2024-9|2024/09|09/2024|2024M09|Sep 2024|Sept. 2024|September 2024|Sep-24|2024 Sep")]
    [InlineData("2024-W07", "2024-w7|2024W07|2024 W07|2024 week 7|W07 2024|Week 7, 2024|2024\u2013W07")]
    [InlineData("2024-Q1", "2024Q1|2024 q1|Q1 2024|Q1/2024")]
    [InlineData("7", "7|007|7.0|7,00")]
    [InlineData("0", "0")]
    [InlineData("202407", "202407")]
    public void A_period_comes_out_in_its_one_spelling(string period, string spellings) =>
        Assert.All(spellings.Split('|'), spelling => Assert.Equal(period, Periods(spelling).Only().Period));

    [Theory]
    [InlineData("|NA|-1|2.5|2024.1|2024-02-30|31/02/2024|13/13/2024|2024-13|2023-W53|2024-Q5|2024-W00|15-Feb|Foo 2024|2023/24")]
    [InlineData("2024-02-14T23:00:00Z|2024-02-15 25:00|٢٠٢٤|1.000")]
    public void What_is_not_a_period_is_a_problem(string spellings) =>
        Assert.All(spellings.Split('|'), spelling => Assert.Equal("period", Periods(spelling).OnlyProblem().Field));

    [Theory]
    [InlineData("03/04/2024|05/04/2024")]
    [InlineData("03.04.2024")]
    [InlineData("15/04/24")]
    [InlineData("13/04/2024|04/14/2024")]
    public void An_open_order_refuses_the_file_and_names_the_option(string spellings) =>
        Assert.Matches(@"^line \d, column period: .*--date-order dmy or --date-order mdy", Periods(spellings).Refused());

    [Theory]
    [InlineData("03/04/2024|13/04/2024", null, "2024-04-03")]
    [InlineData("03/04/2024|04/13/2024", null, "2024-03-04")]
    [InlineData("3/4/24|4/13/24", null, "2024-03-04")]
    [InlineData("03/04/2024", "dmy", "2024-04-03")]
    [InlineData("03/04/2024", "mdy", "2024-03-04")]
    [InlineData("15/04/99", "dmy", "1999-04-15")]
    public void The_option_or_any_line_settles_the_order(string spellings, string? order, string first) =>
        Assert.Equal(first, Periods(spellings, Words.Parse<DateOrder>(order)).Clean()[0].Value.Period);

    [Fact]
    public void A_date_against_the_given_order_is_a_problem() =>
        Assert.Equal(2, Periods("04/13/2024", DateOrder.Dmy).OnlyProblem().Line);

    [Theory]
    [InlineData("2024-02-15", "2024-02-15T00:00:00Z")]
    [InlineData("2024-02-15 09:30:00", "2024-02-15T09:30:00Z")]
    [InlineData("2024-02-15T09:30:00.123456789+01:00", "2024-02-15T08:30:00.1234567Z")]
    [InlineData("2024-02-15 09:30:00-05", "2024-02-15T14:30:00Z")]
    [InlineData("2024-02-15 09:30:00 UTC", "2024-02-15T09:30:00Z")]
    [InlineData("2/15/2024 1:05 PM", "2024-02-15T13:05:00Z")]
    [InlineData("15.02.2024 12:30", "2024-02-15T12:30:00Z")]
    [InlineData("Thu, 15 Feb 2024 09:30:00 GMT", "2024-02-15T09:30:00Z")]
    [InlineData("2024-02-15 09:30 EST", null)]
    [InlineData("2024-02", null)]
    [InlineData("45337", null)]
    public void An_extraction_time_is_read_as_UTC(string spelling, string? time)
    {
        var rows = Reports($"period,observed,expected,Extracted At\n1,1,1,\"{spelling}\"").Parsed().Rows;

        Assert.Equal(time, rows.Select(row => UtcTime.Format(row.Value.ExtractedAt!.Value)).SingleOrDefault());
    }

    private static Outcome<ParsedFile<Report>> Periods(string spellings, DateOrder? order = null) => Reports(
        PlainHeader + string.Concat(spellings.Split('|').Select(period => $"a,\"{period}\",1,1\n")),
        new() { DateOrder = order });
}
