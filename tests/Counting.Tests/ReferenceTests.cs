using System.IO.Compression;
using System.Text;
using DuckDB.NET.Data;
using Npgsql;

namespace Sequential.Counting.Tests;

public sealed class ReferenceTests
{
    private static readonly List<Patient> Patients = Patient.OfReference();

    [Fact]
    public void Plain_lists_give_the_right_counts_with_a_row_for_every_cell_and_nothing_about_one_person()
    {
        using var site = Reference.Site();
        site.Request = site.Request with { Data = new PatientFolder(Reference.PathOf("patients")) };

        var result = site.Count();

        Reference.AssertRight(site);
        Assert.Equal(
            ("plain lists", 600, 26, Patient.Day("2024-07-07")), (result.Layout, result.People, result.Periods, result.Through));

        // 12 pairs and 9 strata. A self-controlled period waits 10 weeks for its spans.
        var cells = site.Sent("reports.csv").Select(line => line.Split(',')).DistinctBy(row => (row[0], row[2], row[3]));
        Assert.Equal(12 * 9 * (26 + 26 + 16), cells.Count());
        Assert.Contains("demo/beta/nerve/concurrent,North,2024-W02,65+ U,2024-07-17,,,0,0,", site.Sent("reports.csv"));

        // Every id begins so.
        Assert.All(Directory.GetFiles(site.Out), file => Assert.DoesNotContain("900719925474", File.ReadAllText(file)));
        Assert.All(result.Warnings, warning => Assert.DoesNotContain("900719925474", warning));
        Assert.Equal(
            ["attrition.csv", "cases.csv", "codes.csv", "unmatched-reviews.csv"],
            Directory.GetFileSystemEntries(site.Private).Select(Path.GetFileName).Order());
        Assert.Null(Manifest.Read(site.Out).Value!.Mismatch(site.Request.Protocol));
    }

    [Fact]
    public void OMOP_gives_the_right_counts()
    {
        using var site = Reference.Site(Tables.Omop(Patients));

        Assert.Equal("OMOP", site.Count().Layout);
        Reference.AssertRight(site);
        Assert.InRange(
            site.Attrition("outcome records", "repaired: setting taken from a visit that covers the date"), 100, 4_000);
    }

    [Fact]
    public void Sentinel_gives_the_right_counts()
    {
        using var site = Reference.Site(Tables.Sentinel(Patients));

        Assert.Equal("Sentinel", site.Count().Layout);
        Reference.AssertRight(site);
        Assert.Equal(1_200, site.Attrition("enrolment", "left out: no medical and drug coverage"));
    }

    [Fact]
    public void Each_table_may_have_its_own_format_and_headers()
    {
        var tables = Tables.PlainLists(Patients);
        using var site = Reference.Site();
        site.Request = site.Request with { Columns = ["exposures.date=Given On", "code=kode", "events.code=code"] };
        File.WriteAllBytes(
            site.PathOf("People.txt"), Encoding.Latin1.GetBytes($"Région nord\n{tables["people"].Replace(',', ';')}"));
        using (var packed = new GZipStream(File.Create(site.PathOf("exposures.csv.gz")), CompressionLevel.Fastest))
        {
            packed.Write(
                Encoding.UTF8.GetBytes(tables["exposures"].Replace("date,code", "given_on,kode").ReplaceLineEndings("\r\n")));
        }

        var events = tables["events"].Split('\n');
        site.Write("events/year=1/part-0.csv", string.Join('\n', events[..2_000]));
        site.Write("events/_SUCCESS", "");
        ToParquet(
            site,
            string.Join('\n', [events[0], .. events[2_000..]]),
            "setting, code, date::DATE AS date, code_system, person::BIGINT AS person",
            "events/part-1");
        ToParquet(
            site,
            tables["enrolment"],
            """person, start::TIMESTAMP AS start, coalesce("end", 'infinity')::DATE AS "end" """,
            "enrollment.parquet");

        site.Count();

        Reference.AssertRight(site);
    }

    [Fact]
    public async Task PostgreSQL_gives_the_right_counts_to_a_role_that_can_read_only_the_needed_columns()
    {
        await using var server = await PrivatePostgres.StartAsync();
        var owner = await server.CreateDatabaseAsync();
        await using (var connection = new NpgsqlConnection(owner))
        {
            await connection.OpenAsync();
            await Run(
                connection,
                """CREATE SCHEMA "Cdm 5"; CREATE ROLE analyst LOGIN PASSWORD 'a'; GRANT USAGE ON SCHEMA "Cdm 5" TO analyst""");
            foreach (var (table, text) in Tables.Omop(Patients))
            {
                var headers = text[..text.IndexOf('\n')].Split(',');
                await Run(connection, $"""CREATE TABLE "Cdm 5".{table} ({string.Join(", ", headers.Select(WithType))})""");
                await Run(
                    connection,
                    $"""GRANT SELECT ({string.Join(", ", headers.Except(["race_concept_id"]))}) ON "Cdm 5".{table} TO analyst""");
                await using var rows =
                    await connection.BeginTextImportAsync($"""COPY "Cdm 5".{table} FROM STDIN (FORMAT csv, HEADER)""");
                await rows.WriteAsync(text);
            }
        }

        using var site = Reference.Site();
        var analyst = new NpgsqlConnectionStringBuilder(owner) { Username = "analyst", Password = "a" }.ToString();
        site.Request = site.Request with { Data = new PatientDatabase(analyst, "Cdm 5") };

        site.Count();

        Reference.AssertRight(site);

        await using (var connection = new NpgsqlConnection(owner))
        {
            await connection.OpenAsync();
            await Run(connection, """TRUNCATE "Cdm 5".death; INSERT INTO "Cdm 5".death VALUES (1, '2020-01-01'), (2, NULL)""");
        }

        Assert.StartsWith("--data: It has no table that shows a layout.", RefusalWith(new(analyst, Schema: null)));
        Assert.Equal(
            "death, column death_date, the row whose ctid is (0,2): The date is missing.", RefusalWith(new(owner, "Cdm 5")));
        Assert.StartsWith("death, column death_date", RefusalWith(new(analyst, "Cdm 5")));

        string RefusalWith(PatientDatabase data)
        {
            site.Request = site.Request with { Data = data };
            return site.Refusal();
        }

        static string WithType(string header) => header.Split('_')[^1] switch
        {
            "id" or "birth" => $"{header} bigint",
            "date" => $"{header} date",
            _ => $"{header} text",
        };

        static async Task Run(NpgsqlConnection connection, string sql)
        {
            await using var command = new NpgsqlCommand(sql, connection);
            await command.ExecuteNonQueryAsync();
        }
    }

    internal static void ToParquet(Site site, string csv, string columns, string name)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.Combine("in.csv"), csv);
        using var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            $"COPY (SELECT {columns} FROM read_csv('{folder.Combine("in.csv")}', all_varchar = true)) "
            + $"TO '{folder.Combine("out.parquet")}'";
        command.ExecuteNonQuery();
        File.Move(folder.Combine("out.parquet"), site.PathOf(name));
    }
}
