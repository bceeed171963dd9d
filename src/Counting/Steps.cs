namespace Sequential.Counting;

internal sealed record Step(string Name, Action Run);

/// <summary>The order of the steps. Most are a file of that name under Sql/.</summary>
internal static class Steps
{
    public static List<Step> Of(Layout layout, Protocol protocol, SiteTables tables, Workspace workspace)
    {
        Step[] reading =
        [
            .. tables.Tables.Select(table => new Step($"checking {table.Shape.Name}", () => tables.Survey(table))),
            Sql("codes"),
            Sql(layout.Sql),
            .. tables.Tables.Select(table => new Step($"reading {table.Shape.Name}", () => tables.Load(table))),
            Sql("matches"),
        ];
        Step[] ofPatients =
        [
            Sql($"{layout.Sql}-repairs"),
            Sql("people"),
            new("strata", () => Strata.OfPeople(workspace, protocol.Population)),
            Sql("enrolment"),
            Sql("stays"),
            Sql("doses"),
            Sql("events"),
            Sql("cohorts"),
        ];
        Step[] ofCaseList =
        [
            new("strata", () => Strata.OfCaseList(workspace)),
            Sql("case-list-people"),
            Sql("doses"),
            Sql("events"),
            Sql("case-list-cohorts"),
        ];
        Step[] comparing =
        [
            Sql("arms"),
            Sql("historical"),
            Sql("concurrent"),
            Sql("spans"),
            Sql("self-controlled"),
            Sql("span-checks"),
            Sql("baseline"),
            Sql("reviews"),
        ];
        return [.. reading, .. layout.IsCaseList ? ofCaseList : ofPatients, .. comparing];

        Step Sql(string name) => new(name, () =>
        {
            workspace.Run(name);
            tables.RefuseFaultyRows();
        });
    }
}
