using System.Globalization;
using System.Text;
using System.Text.Json;
using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

/// <summary>Seeded, so that a failure comes back. SEQUENTIAL_FUZZ multiplies the number of rounds.</summary>
public sealed class FuzzTests
{
    internal static readonly int Scale =
        int.TryParse(Environment.GetEnvironmentVariable("SEQUENTIAL_FUZZ"), out var scale) ? scale : 1;

    private static readonly string[] Pieces =
    [
        .. ",;\t|\"'\r\n .-+eE/:=%#{}[]<>\\0129TZWQ\0é\uFEFF\uFFFE\uFFFF\u2212\u001B\u212A٢".Select(letter => letter.ToString()),
        "NA", "1e400", "1e-400", "99999999999999999999999999999999", "1,092", "03/04/2024", "0001-01-01 00:00+14", "9999-12-31",
        "Feb", "12:00 AM", "\\ud800", "null", "😀", "study", "period", "\"design\":{", "_xD800_", " s='-1'", " t='s'", " t='d'",
    ];

    private static readonly string[] Texts =
    [
        "study,period,site,observed,expected,extracted_at\n"
            + "\"a\",15/02/2024,x,\"1,092\",2.5,15 Feb 2024 09:30\nb,2024-W07,,3,1e2,\n",
        "period;observed;exposed;completeness;cases;controls;ratio\nQ1 2024;1;1.050,5;85%;;;\nFeb-24;;;;1;2;1,5\n",
        "study,limit,model,sites,group_sizes,baseline_rates\na,20,poisson,x;y,\"10,20\",\"0-17=0.1, 18+=2e-4\"\n",
        """{"study":"a","period":1,"observed":1,"expected":2.5,"""
            + """ "design":{"limit":2,"groupSizes":[1]},"baselineRates":[{"rate":1}]}""",
    ];

    [Fact]
    public void Damaged_text_gives_rows_or_reasons_and_never_throws()
    {
        var random = new Random(1);
        for (var round = 0; round < 1500 * Scale; round++)
        {
            var bytes = Encoding.UTF8.GetBytes(Mutate(Texts[round % Texts.Length], random));
            Check(round % 10 == 0 ? Corrupt(bytes, random) : bytes);
        }
    }

    [Fact]
    public void A_damaged_workbook_gives_rows_or_reasons_and_never_throws()
    {
        var random = new Random(2);
        var rows = Xlsx.Header + Xlsx.Row("<c r='A2' t='s'><v>0</v></c>", Xlsx.Styled(45323, Xlsx.MonthStyle), 1, 2.5);
        var book = new Xlsx { SharedStrings = "<si><t>a</t></si>" }.Sheet("Data", rows, "<mergeCell ref='E1:E2'/>");
        for (var round = 0; round < 300 * Scale; round++)
        {
            var parts = book.Parts();
            var part = random.Next(2) == 0 ? parts.Keys.First() : parts.Keys.ElementAt(random.Next(parts.Count));
            parts[part] = Mutate(parts[part], random);
            Check(round % 3 == 0 ? Corrupt(book.Bytes(), random) : Xlsx.Zip(parts));
        }
    }

    [Fact]
    public void Numbers_and_dates_of_any_country_are_read_rightly_or_refused()
    {
        string[] dateFormats =
            ["yyyy-MM-dd", "dd/MM/yyyy", "M/d/yyyy", "d.M.yyyy", "M/d/yy", "dd/MM/yy", "d MMM yyyy", "MMMM d, yyyy"];
        (string Mark, string Group)[] countries = [(".", ","), (",", "."), (",", "\u00A0"), (".", "'")];
        var (random, read) = (new Random(3), 0);
        for (var round = 0; round < 1500 * Scale; round++)
        {
            var (mark, group) = countries[random.Next(countries.Length)];
            var format = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group };
            var (separator, date) = (mark == "," ? ";" : ",", dateFormats[random.Next(dateFormats.Length)]);
            var number = random.Next(2) == 0 ? "#,0.###" : "0.###";
            var start = new DateTime(2020, 1, 1).AddDays(random.Next(2000));
            var rows = Enumerable.Range(0, random.Next(1, 5))
                .Select(week => (Day: start.AddDays(7 * week), Observed: random.Next(3000), Expected: Amount()))
                .ToList();
            var header = string.Join(separator, "period", "observed", "expected");
            var text = header + string.Concat(rows.Select(row => "\n" + string.Join(
                separator,
                Quote(row.Day.ToString(date, CultureInfo.InvariantCulture)),
                Quote(row.Observed.ToString(number, format)),
                Quote(row.Expected.ToString(number, format)))));
            var expected = rows.Select(
                row => new Report { Period = $"{row.Day:yyyy-MM-dd}", Observed = row.Observed, Expected = row.Expected });

            var file = Reports(text);
            if (file.IsRefused)
            {
                Assert.Matches("--decimal|--date-order", file.Refused());
                var order = date[0] == 'M' ? DateOrder.Mdy : DateOrder.Dmy;
                file = Reports(text, new() { Decimal = mark == "," ? DecimalMark.Comma : DecimalMark.Point, DateOrder = order });
            }
            else
            {
                read++;
            }

            Assert.Equal(expected, file.Clean().Select(row => row.Value));
        }

        Assert.InRange(read, 750 * Scale, 1490 * Scale);

        decimal Amount() => random.Next(20_000) / (decimal)Math.Pow(10, random.Next(4));
    }

    [Theory]
    [InlineData("\n", false)]
    [InlineData("\r\n", false)]
    [InlineData("\r", false)]
    [InlineData("\r\n", true)]
    public void Awkward_text_keeps_its_values_and_lines_across_buffers(string lineBreak, bool json)
    {
        var random = new Random(4);
        var text = new StringBuilder(json ? lineBreak : $"notes,study,period,observed,expected{lineBreak}");
        List<Row<Report>> expected = [];
        for (var (line, period) = (2L, 0); period < 15_000; period++, line++)
        {
            var study = $"s{new string(random.GetItems<char>("é,;\"#x字", random.Next(12)))}";
            var notes = random.Next(4) == 0 ? $"one{lineBreak}two" : "";
            expected.Add(new(line, study, new() { Period = $"{period}", Observed = period, Expected = 1 }));
            text.Append(json
                ? JsonSerializer.Serialize(new { notes, study, period, observed = period, expected = 1 })
                : $"{Quote(notes)},{Quote(study)},{period},{period},1").Append(lineBreak);
            line += !json && notes.Length > 0 ? 1 : 0;
        }

        Assert.Equal(expected, Reports(text.ToString()).Clean());
    }

    private static string Quote(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static string Mutate(string text, Random random)
    {
        for (var edits = random.Next(1, 5); edits > 0; edits--)
        {
            var at = random.Next(text.Length + 1);
            var removed = Math.Min(random.Next(3) == 0 ? random.Next(12) : 0, text.Length - at);
            text = text.Remove(at, removed).Insert(at, Pieces[random.Next(Pieces.Length)]);
        }

        return text;
    }

    private static byte[] Corrupt(byte[] bytes, Random random)
    {
        bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    internal static void Check(byte[] bytes)
    {
        Check(Studies(bytes), study => study.Design!.Limit >= 0);
        Check(Reports(bytes), report => Period.Parse(report.Period!).ToString() == report.Period
            && report is { Observed: >= 0 } and ({ Expected: >= 0 } or { Exposed: >= 0 }) or { Cases: >= 0, Controls: >= 0 });
    }

    private static void Check<T>(Outcome<ParsedFile<T>> file, Predicate<T> isWhole)
    {
        var (problems, rows) = (file.Refusal?.Problems ?? file.Value!.Problems, file.Value?.Rows ?? []);
        Assert.NotEqual(0, problems.Count + rows.Count);
        Assert.All(problems, problem => Assert.Equal(Text.Printable(problem.ToString()), problem.ToString()));
        Assert.All(rows, row => Assert.True(isWhole(row.Value) && problems.All(problem => problem.Line != row.Line)));
    }
}
