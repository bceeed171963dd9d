using System.IO.Compression;
using System.Text;

namespace Sequential.Counting.Tests;

public sealed class RefusalTests
{
    [Theory]
    [InlineData("events", "2024-01-27", "2024-02-30", "events (events.csv), column date, row 4: This is not a date.")]
    [InlineData(
        "events", "2024-02-28", "bob", "events (events.csv), column date, row 6: This is not a date. It is written like 'xxx'")]
    [InlineData("events", "2024-01-27", "", "events (events.csv), column date, row 4: The date is missing.")]
    [InlineData(
        "events", "2024-01-27", "01/02/2024", "row 4: A date like '99/99/9999' can be read in two ways. Give --date-order")]
    [InlineData("events", "2024-01-27", "2024-01-27T02:00:00Z", "row 4: The time is in UTC")]
    [InlineData("events", "I400,inpatient", "I400", "events (events.csv), row 4: It cannot be read as CSV.")]
    [InlineData("events", ",setting", ",place", "events (events.csv): No column is headed 'setting'.")]
    [InlineData("events", "person,date,code,setting\n", "", "events (events.csv): No column is headed 'person', 'date'")]
    [InlineData("enrolment", "bob,2023-01-01,", "bob,13/01/2023,01/13/2025", "column end, row 3: This date has its month first")]
    [InlineData("people", "1990-01-13", "13JAN49", "column birth_date, row 3: A birth date needs a year of four digits")]
    [InlineData("people", "cyd,", "bob,", "people (people.csv), column person, row 3: This person has another row")]
    [InlineData("people", "cyd,", ",", "people (people.csv), column person, row 4: The id is blank")]
    public void A_row_that_cannot_be_read_is_refused_by_its_place_and_never_quoted(
        string table, string text, string bad, string refusal)
    {
        using var site = Clinic.With(table, text, bad);

        var message = site.Refusal();

        Assert.Contains(refusal, message);
        Assert.DoesNotMatch(@"\b(ann|bob|cyd|I400)\b", message);
        Assert.False(Directory.Exists(site.Out));
        Assert.Empty(Directory.GetFileSystemEntries(site.Private));
    }

    [Theory]
    [InlineData("to: 2023-12-31", "to: 2024-03-01", "The baseline runs to 2024-03-01, but the last day reported is 2024-02-29.")]
    [InlineData("clean_window: 30, ", "", "line 10, outcomes.x: To count from patient tables, give its clean_window")]
    [InlineData("codes: [\"03\"]", "concepts: [1]", "Only OMOP has concepts")]
    [InlineData("strata: [sex]", "strata: [person]", "'person' cannot be a stratum")]
    [InlineData("lag: 1", "sites: [South]", "--site: The protocol's sites are 'South'.")]
    public void A_protocol_that_cannot_be_counted_is_refused(string text, string replacement, string refusal)
    {
        using var site = Clinic.Site(Clinic.Protocol.Replace(text, replacement));

        Assert.Contains(refusal, site.Refusal());
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused_even_between_rows()
    {
        using var site = Clinic.Site();
        using var packed = new MemoryStream();
        using var gzip = new GZipStream(packed, CompressionLevel.Fastest);
        gzip.Write(File.ReadAllBytes(site.PathOf("events.csv")));
        gzip.Flush();
        File.WriteAllBytes(site.PathOf("events.csv"), packed.ToArray());

        Assert.Equal("events (events.csv): The gzip file is damaged or cut short.", site.Refusal());
    }

    [Fact]
    public void A_SAS_file_is_named_with_the_line_that_converts_it()
    {
        using var site = Clinic.Site();
        File.Delete(site.PathOf("events.csv"));
        File.WriteAllBytes(site.PathOf("events.sas7bdat"), [.. new byte[12], 0xC2, 0xEA, 0x81, 0x60, .. new byte[100]]);

        Assert.EndsWith("proc export data=LIBRARY.events outfile='events.csv' dbms=csv; run;", site.Refusal());
    }

    [Fact]
    public void A_row_is_found_in_its_own_part_and_by_its_own_line()
    {
        using var site = Clinic.Site();
        File.Delete(site.PathOf("events.csv"));
        site.Write("events/1.csv", Clinic.Tables["events"]);
        File.WriteAllText(
            site.PathOf("events/2.txt"), "Title\n\nsetting\tcode\tdate\tperson\n\n\tI40\tsoon\tann\n", Encoding.Unicode);

        Assert.StartsWith("events (2.txt), column date, row 5:", site.Refusal());
    }

    [Fact]
    public void Parquet_is_refused_where_its_types_have_lost_a_code_or_an_id()
    {
        using var site = Clinic.Site();
        File.Delete(site.PathOf("people.csv"));
        ReferenceTests.ToParquet(
            site, Clinic.Tables["people"], "2 ** 53 + length(person) AS person, birth_date, sex", "people.parquet");
        Assert.StartsWith("people (people.parquet), column person, row 1: The id is blank, or is a number", site.Refusal());

        File.Delete(site.PathOf("exposures.csv"));
        ReferenceTests.ToParquet(site, Clinic.Tables["exposures"], "person, date, code::DOUBLE AS code", "exposures.parquet");
        Assert.Contains("column code: The codes are stored as numbers", site.Refusal());
    }

    [Fact]
    public void Folders_that_would_send_patients_away_or_overwrite_them_are_refused()
    {
        using var site = Clinic.Site();
        var request = site.Request;
        Directory.CreateDirectory(site.Out);
        var link = Directory.CreateSymbolicLink($"{site.Out}-link", site.Out).FullName;

        Assert.StartsWith(
            "--private: It must be outside --out", RefusalOf(request with { Private = Path.Combine(link, "private") }));
        Assert.StartsWith("--out: It must not hold the patients' tables", RefusalOf(request with { Out = site.Data }));
        Assert.StartsWith(
            "--private: It must not be the folder of the tables", RefusalOf(request with { Private = site.Data + "/" }));
        Assert.StartsWith("--column: 'birthday=x' must start with one of", RefusalOf(request with { Columns = ["birthday=x"] }));
        File.Delete(site.PathOf("enrolment.csv"));
        Assert.EndsWith("this protocol also needs: enrolment.", RefusalOf(request));

        string RefusalOf(CountRequest other)
        {
            site.Request = other;
            return site.Refusal();
        }
    }

    [Fact]
    public void An_interrupted_run_leaves_the_last_whole_output_and_no_working_file()
    {
        using var site = Clinic.Site();
        site.Count();
        var before = Contents();
        site.Replace("events", "2024-01-27", "2024-01-17");

        // A file in Latin-1 is copied among the working files.
        File.AppendAllText(site.PathOf("events.csv"), "ann,2024-01-01,é,\n", Encoding.Latin1);
        using var cancellation = new CancellationTokenSource();
        var working = 0;

        Assert.Throws<OperationCanceledException>(() => SiteCount.Run(site.Request, InterruptAtResults, cancellation.Token));

        Assert.Equal(1, working);
        Assert.Equal(before, Contents());

        void InterruptAtResults(string step, double done)
        {
            if (step == "results")
            {
                working = Directory.GetFiles(Path.Combine(site.Private, ".counting")).Length;
                Assert.Equal("--private: Another count is using this folder. Wait for it to end.", site.Refusal());
                cancellation.Cancel();
            }
        }

        string[] Contents() =>
        [
            .. ((string[])[site.Out, site.Private]).SelectMany(Directory.GetFileSystemEntries).Order()
                .Select(path => $"{path}: {File.ReadAllText(path)}"),
        ];
    }

    [Fact]
    public void A_manifest_shows_a_changed_file_and_another_protocol()
    {
        using var site = Clinic.Site();
        site.Count();
        var manifest = Manifest.Read(site.Out).Value!;
        File.AppendAllText(Path.Combine(site.Out, "reports.csv"), "\n");

        Assert.Equal(
            ("North", Patient.Day("2024-03-01"), Patient.Day("2024-02-29")),
            (manifest.Site, manifest.ExtractedAt, manifest.Through));
        Assert.StartsWith("reports.csv: The file has changed", Manifest.Read(site.Out).Refusal?.ToString());
        Assert.Contains(
            "another version", manifest.Mismatch(ProtocolFile.Read(Clinic.Protocol.Replace("1-7", "1-6")).Value!)?.Message);
    }
}
