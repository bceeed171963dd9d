namespace Sequential.Counting.Tests;

/// <summary>
/// Three patients, few enough to count in one's head. Ann has an event on day 3 of her dose, and Bob on day 12 of his.
/// </summary>
internal static class Clinic
{
    public const string Protocol = """
        name: p
        start: 2024-01-01
        period: month
        lag: 1
        onset_days: 14
        population: {ages: [0], strata: [sex], enrolled_before: 30}
        products:
          a: {codes: ["03"], min_gap: 5}
        outcomes:
          x: {codes: [I40*], except: [I40.9], settings: [inpatient], clean_window: 30, risk_window: 1-7}
        comparators:
          historical: {from: 2023-07-01, to: 2023-12-31}
          self: {control_window: 8-14}
        design: {limit: 10}
        """;

    public const string ExtractedAt = "2024-03-01";

    public static readonly string[] Reports =
    [
        "p/a/x/historical,2024-01,F,1,3,,,", "p/a/x/historical,2024-01,M,0,7,,,",
        "p/a/x/self,2024-01,F,,,1,0,1", "p/a/x/self,2024-01,M,,,0,1,1",
    ];

    public static Dictionary<string, string> Tables => new()
    {
        ["people"] = "person,birth_date,sex\nann,1980-05-20,F\nbob,1990-01-13,M\ncyd,2000-02-03,F\n",
        ["enrolment"] = "person,start,end\nann,2023-01-01,\nbob,2023-01-01,\ncyd,2024-01-01,\n",
        ["exposures"] = "person,date,code\nann,2024-01-10,03\nann,2024-01-12,03\nbob,2024-01-15,03\n"
            + "cyd,2024-01-15,03\nbob,2024-02-28,3\n",
        ["events"] = "person,date,code,setting\nann,2024-01-13,I40.1,inpatient\nann,2024-01-20,I40.1,inpatient\n"
            + "bob,2024-01-27,I400,inpatient\ncyd,2024-01-17,I401,inpatient\nbob,2024-02-28,J06,outpatient\n",
    };

    public static Site Site(string protocol = Protocol) => new(protocol, ExtractedAt, Tables);

    /// <summary>With one text of one table replaced.</summary>
    public static Site With(string table, string text, string replacement)
    {
        var site = Site();
        site.Replace(table, text, replacement);
        return site;
    }

    public static void Replace(this Site site, string table, string text, string replacement)
    {
        var rows = File.ReadAllText(site.PathOf($"{table}.csv"));
        Assert.Contains(text, rows);
        site.Write($"{table}.csv", rows.Replace(text, replacement, StringComparison.Ordinal));
    }
}
