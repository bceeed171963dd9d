using System.Text;
using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

public sealed class TextFormTests
{
    private const string Rows = "Barré,2024-01-15,12,2.5\nb,2024-01-22,1092,1050.25\n";

    private static readonly (string?, Report)[] Expected =
    [
        ("Barré", new() { Period = "2024-01-15", Observed = 12, Expected = 2.5m }),
        ("b", new() { Period = "2024-01-22", Observed = 1092, Expected = 1050.25m }),
    ];

    [Theory]
    [InlineData(PlainHeader + Rows)]
    [InlineData("study,period,observed,expected\r\nBarré,2024-01-15,12,2.5\r\nb,2024-01-22,1092,1050.25\r\n\u001A")]
    [InlineData("study,period,observed,expected\rBarré,2024-01-15,12,2.5\rb,2024-01-22,1092,1050.25")]
    [InlineData("study\tperiod\tobserved\texpected\nBarré\t2024-01-15\t12\t2.5\nb\t2024-01-22\t1,092\t1,050.25\n")]
    [InlineData("study|period|observed|expected\nBarré|2024-01-15|12|2.5\nb|2024-01-22|1092|1050.25\n")]
    [InlineData("sep=;\nstudy;period;observed;expected\nBarré;15.01.2024;12,0;2,5\nb;22.01.2024;1.092;1.050,25\n")]
    [InlineData("\"study\";\"period\";\"observed\";\"expected\"\n\"Barré\";2024-01-15;12;2,5\nb;2024-01-22;1 092;1\u202F050,25")]
    [InlineData(PlainHeader + "Barré,2024-01-15,12.0,25e-1\nb,2024-01-22,\"1,092\",1.05025E+03\n")]
    [InlineData(" Expected , OBSERVED,notes,Period,STUDY\n2.5,12,\"a, b\",2024-01-15,Barré\n1050.25,1092,,2024-01-22,b\n")]
    [InlineData("\"\",study,period,observed,expected\n\"1\",Barré,2024-01-15,12,2.5\n\"2\",b,2024-01-22,1092,1050.25\n")]
    [InlineData("\"study\"\t\"period\"\t\"observed\"\t\"expected\"\n\"1\"\t\"Barré\"\t2024-01-15\t12\t2.5\n"
        + "\"2\"\t\"b\"\t2024-01-22\t1092\t1050.25\n")]
    [InlineData("Weekly counts; draft\nStudy:,all,Period:,2024\n\n" + PlainHeader + "\n,,,\n" + Rows + " \n# The end\n")]
    [InlineData(PlainHeader + "Barré,2024-01-15,12,2.5\n\uFEFFStudy,Period,Observed,Expected\nb,2024-01-22,1092,1050.25\n")]
    [InlineData(PlainHeader + "Barré,2024-01-15,12,2.5,\nb,2024-01-22,1092,1050.25,\n")]
    [InlineData("study,period,observed,expected,,\n" + Rows)]
    [InlineData(PlainHeader + "\u00A0Barre\u0301 , \"2024-01-15\", 12, 2.5\nb,2024-01-22,1'092,+1050.25\n")]
    [InlineData("study,period,observed,expected,ratio,cases\nBarré,2024-01-15,12,2.5,4.8,x\nb,2024-01-22,1092,1050.25,1.04,y\n")]
    [InlineData("""
        {"study":"Barré","period":"2024-01-15","observed":12.0,"expected":25e-1,"notes":{"a":[1]}}

        {"Expected":"1050.25","observed":1092,"period":"2024-01-22","Study":"b","site":null}
        """)]
    public void A_file_as_people_save_it_reads_like_the_clean_one(string text) =>
        Assert.Equal(Expected, Reports(text).Clean().Select(row => (row.Study, row.Value)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void The_encoding_is_told_from_the_bytes(int codePage, bool marked)
    {
        var bytes = Encode(codePage, (marked ? "\uFEFF" : "") + PlainHeader + Rows);

        Assert.Equal(Expected, Reports(bytes).Clean().Select(row => (row.Study, row.Value)));
    }

    [Fact]
    public void Another_code_page_must_be_named()
    {
        var bytes = Encode(1251, PlainHeader + "a,1,1,1\nГрипп,1,2,3\n");

        Assert.Matches("^line 3: .*--encoding", Reports(bytes).Refused());
        Assert.Matches("^line 3: .*not valid utf-8", Reports(bytes, new() { Encoding = "utf8" }).Refused());
        Assert.Contains("'klingon' is not known", Reports(bytes, new() { Encoding = "klingon" }).Refused());
        Assert.Equal("Грипп", Reports(bytes, new() { Encoding = "cp1251" }).Clean()[1].Study);
    }

    [Fact]
    public void Files_joined_in_two_encodings_are_refused() => Assert.Matches(
        "^line 4: .*line 2", Reports([.. Encode(65001, PlainHeader + Rows), .. Encode(1252, "é,1,1,1\n")]).Refused());

    [Fact]
    public void Lines_are_those_of_an_editor()
    {
        var file = Reports("Title\r\n\r\nstudy,period,observed,expected,notes\r\na,1,1,1,\"x\r\ny\nz\"\r\n\r\n#1,2,1,1,\r\n");

        Assert.Equal([(4L, "a"), (8L, "#1")], file.Clean().Select(row => (row.Line, row.Study!)));
    }

    [Theory]
    [InlineData("", "The file is empty.")]
    [InlineData("\uFEFF\n \n", "The file is empty.")]
    [InlineData(PlainHeader, "no rows")]
    [InlineData("%PDF-1.7\n", "PDF")]
    [InlineData("<html><table>", "web page")]
    [InlineData("[{\"period\":1}][", "follows the JSON array")]
    [InlineData("{\n  \"period\": 1\n}", "line 1: The line is not one whole JSON object")]
    [InlineData("\u0001\0\0\0\u0002\u0003\u0004\u0005\u0006\u0007", "not text")]
    [InlineData(PlainHeader + "a,1,1,1\n\"b,2,1,1\nc,3,1,1\n", "line 3: A quoted cell")]
    [InlineData(PlainHeader + "a,1,1,1\nb,2,1,\"1", "line 3: A quoted cell")]
    [InlineData("period,observed,expected,notes\n1,1,1,\"\n2,5,1,\"\n", "line 2: A quote on this line")]
    [InlineData(PlainHeader + "a,1,1,1\nstudy,period,expected,observed\na,2,3,4\n", "line 3: This is a second header")]
    [InlineData("a,1,1,1\n" + PlainHeader + "z,1,1,1\n", "line 1: This looks like a row of data")]
    public void A_fault_of_the_whole_file_refuses_it(string text, string message) =>
        Assert.Contains(message, Reports(text).Refused());

    [Theory]
    [InlineData(new byte[] { 0x1F, 0x8B, 8, 0 }, "gzip")]
    [InlineData(new byte[] { 0xD0, 0xCF, 0x11, 0xE0, 0xA1 }, "not a workbook")]
    [InlineData(new byte[] { 0x50, 0x4B, 3, 4, 1 }, "damaged")]
    public void Other_formats_are_named(byte[] bytes, string message) => Assert.Contains(message, Reports(bytes).Refused());

    [Theory]
    [InlineData(PlainHeader + "a,1,1,092,5.5\n", "has 5 cells")]
    [InlineData("study,period,observed,expected,notes\na,1,1,092,5.5,\n", "has 6 cells")]
    [InlineData("study,period,observed,expected,notes\na,1,1,5,5,\na,2,1,5,\n", "has 6 cells")]
    [InlineData("study,period,observed,expected,notes\na,1,1,5,5,\n", "has 6 cells")]
    [InlineData("study,period,observed,expected,population\na,1,5,1000\n", "only 4")]
    [InlineData(PlainHeader + "a,1,1", "only 3")]
    public void A_row_whose_cells_may_have_shifted_is_left_out(string text, string message)
    {
        var problem = Reports(text).OnlyProblem();

        Assert.Equal(2, problem.Line);
        Assert.Contains(message, problem.Message);
        Assert.DoesNotContain(Reports(text).Parsed().Rows, row => row.Line == 2);
    }

    [Theory]
    [InlineData("""{"period":2,"observed":1,"expected":1""")]
    [InlineData("""{"period":2,"observed":1,"expected":1}{"period":3}""")]
    [InlineData("""{"period":2,"observed":1,"expected":1,"Observed":2}""")]
    [InlineData("""{"period":2,"observed":[1],"expected":1}""")]
    [InlineData("""{"period":2,"observed":true,"expected":1}""")]
    [InlineData("""{"period":2,"observed":1,"expected":1,"site":"\ud800"}""")]
    [InlineData("""{"note":1}""")]
    public void A_bad_JSON_line_does_not_stop_the_rest(string line)
    {
        var file = Reports($$"""
            {"period":1,"observed":1,"expected":1}
            {{line}}
            {"period":3,"observed":1,"expected":1}
            """);

        Assert.Equal([1L, 3], file.Parsed().Rows.Select(row => row.Line));
        Assert.Equal([2L], file.Parsed().Problems.Select(problem => problem.Line).Distinct());
    }

    private static byte[] Encode(int codePage, string text) =>
        (CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)).GetBytes(text);
}
