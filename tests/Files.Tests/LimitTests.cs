using System.Buffers.Binary;
using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

public sealed class LimitTests
{
    private const string Notes = "period,observed,expected,notes\n1,1,1,";

    [Fact]
    public void A_large_file_is_refused_by_its_length()
    {
        using var file = File.Create(Path.GetTempFileName(), 1, FileOptions.DeleteOnClose);
        file.SetLength(FileLimits.MaxBytes + 1);

        Assert.Contains("256 MiB", ReportFile.Read(file, new(), CancellationToken.None).Refused(RefusalKind.TooLarge));
    }

    [Fact]
    public void Rows_are_limited()
    {
        var lines = new string('\n', FileLimits.MaxRows + 1);

        Assert.Contains("5,000,000 rows", Reports(Notes + lines).Refused(RefusalKind.TooLarge));
        Assert.Contains("5,000,000 rows", Reports(Xlsx.Of(Xlsx.Header + "<row r='5000001'/>")).Refused(RefusalKind.TooLarge));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("jsonl")]
    [InlineData("xlsx")]
    public void Cells_are_limited(string format)
    {
        Assert.Single(Read(FileLimits.MaxCellLength).Clean());
        Assert.Matches("^line 2: A cell is longer", Read(FileLimits.MaxCellLength + 1).Refused(RefusalKind.TooLarge));
        Assert.Contains("is longer than", Read(3 * FileLimits.MaxRowLength).Refused(RefusalKind.TooLarge));

        Outcome<ParsedFile<Report>> Read(int length) => (format, new string('x', length)) switch
        {
            ("csv", var cell) => Reports(Notes + cell),
            ("jsonl", var cell) => Reports("\n" + $$"""{"period":1,"observed":1,"expected":1,"notes":"{{cell}}"}"""),
            (_, var cell) => Reports(Xlsx.Of(Xlsx.Header + Xlsx.Row("a", 1, 1, 1, cell))),
        };
    }

    [Fact]
    public void Columns_are_limited() =>
        Assert.Contains("2,000 columns", Reports(Notes + new string(',', FileLimits.MaxColumns)).Refused(RefusalKind.TooLarge));

    [Fact]
    public void Every_problem_is_kept_up_to_the_limit()
    {
        Assert.Equal(FileLimits.MaxProblems, Bad(FileLimits.MaxProblems).Parsed().Problems.Count);
        Assert.StartsWith("The file has more than 10,000 problems", Bad(FileLimits.MaxProblems + 1).Refused());

        static Outcome<ParsedFile<Report>> Bad(int rows) =>
            Reports(PlainHeader + string.Concat(Enumerable.Range(1, rows).Select(period => $"a,{period},x,1\n")));
    }

    [Fact]
    public void The_parts_of_a_workbook_are_limited()
    {
        var parts = Enumerable.Range(0, FileLimits.MaxZipEntries + 100).ToDictionary(part => $"part{part}", _ => "");

        Assert.Contains("10,000 parts", Reports(Xlsx.Zip(parts)).Refused(RefusalKind.TooLarge));
    }

    [Fact]
    public void A_zip_bomb_is_refused_whatever_size_it_claims()
    {
        var bomb = Xlsx.Zip(new Xlsx().Sheet("Data", Xlsx.Header).Parts().Append(new("padding", new string(' ', 16 << 20))));

        // Repeating one entry of the directory makes the same bytes inflate again and again, as real bombs do.
        var (entry, end) = (bomb.AsSpan().LastIndexOf("PK\u0001\u0002"u8), bomb.AsSpan().LastIndexOf("PK\u0005\u0006"u8));
        var copies = (int)(FileLimits.MaxUnzippedBytes >> 24);
        var tail = bomb[end..];
        Grow(8, copies);
        Grow(10, copies);
        Grow(12, copies * (end - entry));
        byte[] Bomb() => [.. bomb[..end], .. Enumerable.Repeat(bomb[entry..end], copies).SelectMany(bytes => bytes), .. tail];

        Assert.Contains("unzips to more than 1,024 MiB", Reports(Bomb()).Refused(RefusalKind.TooLarge));

        BinaryPrimitives.WriteInt32LittleEndian(bomb.AsSpan(entry + 24), 100);
        Assert.Contains("damaged", Reports(Bomb()).Refused());

        void Grow(int offset, int by) => BinaryPrimitives.WriteInt16LittleEndian(
            tail.AsSpan(offset), (short)(BinaryPrimitives.ReadInt16LittleEndian(tail.AsSpan(offset)) + by));
    }
}
