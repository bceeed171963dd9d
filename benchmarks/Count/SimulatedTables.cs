using DuckDB.NET.Data;

namespace Sequential.Benchmarks.Count;

/// <summary>One simulated site with 20 diagnoses a person, under a protocol of 20 outcomes and all three comparators.</summary>
internal sealed class SimulatedTables : IDisposable
{
    public const int Outcomes = 20;

    private static readonly string[] Names = ["people", "enrolment", "exposures", "events"];
    private static readonly string[] RiskWindows = ["1-21", "0-7", "1-14", "3-21"];

    private readonly TemporaryFolder _folder = new();

    public SimulatedTables(int people)
    {
        var outcomes = Enumerable.Range(0, Outcomes).Select(outcome =>
            $"  outcome-{outcome}: {{codes: [{CodeOf(outcome)}*], settings: [inpatient, emergency], clean_window: 90, "
            + $"risk_window: {RiskWindows[outcome % RiskWindows.Length]}}}");
        var text = $$"""
            name: benchmark
            start: 2025-01-06
            end: 2025-07-06
            lag: 7
            population: {ages: [0, 18, 40, 65], strata: [age, sex], enrolled_before: 180}
            products:
              alpha: {codes: ["207", "208"], doses: [all, 1, 2], min_gap: 4}
              beta: {codes: ["212"]}
            outcomes:
            {{string.Join('\n', outcomes)}}
            comparators:
              historical: {from: 2024-01-01, to: 2024-12-31}
              self: {control_window: 43-63}
              concurrent: {control_window: 22-42}
            design: {limit: 500, spending: wald}
            """;
        File.WriteAllText(Protocol, text);
        var site = new SimulatedSite(ProtocolFile.Read(text).Value!, people, Seed: 1) { Rate = 5, OtherDiagnoses = 20 };
        site.Write(FolderOf("csv"), _ => { }, default);
        ExtractedAt = site.Until;
    }

    public string Protocol => _folder.Combine("protocol.yaml");

    public DateOnly ExtractedAt { get; }

    public static string CodeOf(int outcome) => $"I{10 + outcome}";

    public string FolderOf(string name) => _folder.Combine(name);

    /// <summary>Ids and codes stay text, and dates become dates.</summary>
    public void CopyToParquet()
    {
        Directory.CreateDirectory(FolderOf("parquet"));
        using var connection = Connect("csv");
        foreach (var name in Names)
        {
            var dates = name switch { "people" => "birth_date death_date", "enrolment" => "start end", _ => "date" };
            var casts = string.Join(", ", dates.Split(' ').Select(column => $"\"{column}\"::DATE AS \"{column}\""));
            Run(
                connection,
                $"COPY (SELECT * REPLACE ({casts}) FROM {name}) TO '{Path.Combine(FolderOf("parquet"), name)}.parquet'");
        }
    }

    /// <summary>A database with a view of each table.</summary>
    public DuckDBConnection Connect(string format)
    {
        var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false");
        connection.Open();
        foreach (var name in Names)
        {
            var file = $"'{Path.Combine(FolderOf(format), name)}.{format}'";
            Run(connection, $"CREATE VIEW {name} AS FROM {(format == "csv" ? $"read_csv({file}, all_varchar = true)" : file)}");
        }

        return connection;
    }

    public static void Run(DuckDBConnection connection, string sql, params string[] parameters)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        Array.ForEach(parameters, parameter => command.Parameters.Add(new DuckDBParameter(parameter)));
        command.ExecuteNonQuery();
    }

    public void Dispose() => _folder.Dispose();
}
