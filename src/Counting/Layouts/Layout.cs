using static Sequential.Counting.ColumnKind;

namespace Sequential.Counting;

/// <summary>One of the ways in which sites keep their patients: its tables, and the SQL that makes them all look alike.</summary>
/// <param name="Title">Its name for people.</param>
/// <param name="Sql">The file under Sql/Layouts that defines its views.</param>
/// <param name="Tables">In the order in which they are read. The first is the one that shows the layout.</param>
internal sealed record Layout(string Title, string Sql, IReadOnlyList<TableShape> Tables)
{
    private const string CaseListSql = "case-list";

    private static readonly ColumnShape DoseNumber = new("dose", Whole) { Least = 1, Most = 9_999, MayBeBlank = true };

    public bool IsCaseList => Sql == CaseListSql;

    public bool HasConcepts { get; private init; }

    public static Layout Recognise(Protocol protocol, DateOnly recordsUntil, Func<TableShape, bool> isThere)
    {
        var needs = new Needs(protocol, recordsUntil);
        List<Layout> found = [.. ((Layout[])[PlainLists(needs), Omop(needs), Sentinel(needs)]).Where(IsThere)];
        if (found.Count > 1)
        {
            var names = string.Join(" and ", found.Select(layout => layout.Tables[0].Name));
            throw new CountRefusedException("--data", $"It has the tables {names}, which are of different layouts. Keep one.");
        }

        return found.Append(CaseList(needs)).FirstOrDefault(IsThere) ?? throw new CountRefusedException(
            "--data",
            "It has no table that shows a layout. One must be named people (plain lists), person (OMOP), "
            + "demographic (Sentinel) or cases (a case list).");

        bool IsThere(Layout layout) => isThere(layout.Tables[0]);
    }

    private static Layout PlainLists(Needs needs)
    {
        ColumnShape person = new("person", Id);
        ColumnShape date = new("date", Date);
        var system = new ColumnShape("code_system", ColumnKind.Text).Optional();
        return new("plain lists", "plain-lists",
        [
            new("people", Need.Required,
            [
                person,
                new ColumnShape("birth_date", BirthDate).Optional(),
                BirthYear("birth_year").Optional(),
                new("sex", ColumnKind.Text) { IsRequired = needs.Sex },
                new ColumnShape("death_date", Date).Optional(),
                .. needs.Traits,
            ]) { OneOf = ["birth_date", "birth_year"], IsOfPeople = true },
            new("enrolment", Need.Required, [person, new("start", Date), new ColumnShape("end", Date).OrBlank()])
            {
                Names = ["enrolment", "enrollment"],
            },
            new("exposures", Need.Required, [person, date, ProductCode("code"), system, DoseNumber.Optional()])
            {
                RunsUntil = needs.DosesUntil,
            },
            new("events", Need.Required,
                [person, date, OutcomeCode("code"), system, new("setting", ColumnKind.Text) { IsRequired = needs.Settings }])
            {
                RunsUntil = needs.RecordsUntil,
            },
        ]);
    }

    private static Layout Omop(Needs needs)
    {
        ColumnShape person = new("person_id", Id);
        ColumnShape visit = new("visit_occurrence_id", Id);
        var ancestors = needs.Settings ? Need.Expected : Need.None;
        return new("OMOP", "omop",
        [
            new("person", Need.Required,
            [
                person,
                new("gender_concept_id", Whole) { IsRequired = needs.Sex, MayBeBlank = true },
                BirthYear("year_of_birth").OrBlank(),
                new ColumnShape("month_of_birth", Whole) { Most = 12 }.Optional(),
                new ColumnShape("day_of_birth", Whole) { Most = 31 }.Optional(),
                .. needs.Traits,
            ]) { IsOfPeople = true },
            new("observation_period", Need.Required,
            [
                person,
                new("observation_period_start_date", Date),
                new ColumnShape("observation_period_end_date", Date).OrBlank(),
            ]),
            new("death", Need.Expected, [person, new("death_date", Date)]),
            new("concept_ancestor", needs.ProductConcepts || needs.OutcomeConcepts ? Need.Required : ancestors,
                [new("ancestor_concept_id", Reference) { Wanted = "wanted_ancestors" }, new("descendant_concept_id", Reference)]),
            Doses("drug_exposure", "drug_exposure_start_date", "drug"),
            Doses("procedure_occurrence", "procedure_date", "procedure"),
            new("condition_occurrence", Need.Required,
            [
                person,
                new("condition_start_date", Date),
                OutcomeCode("condition_source_value").RequiredIf(needs.OutcomeCodes),
                ConceptOf("condition_concept_id", "outcome_concepts").RequiredIf(needs.OutcomeConcepts),
                visit.Optional(),
            ]) { RunsUntil = needs.RecordsUntil },
            new("visit_occurrence", needs.Settings ? Need.Required : Need.None,
            [
                person with { Wanted = "people_with_conditions" },
                visit,
                new("visit_concept_id", Reference),
                new("visit_start_date", Date),
                new ColumnShape("visit_end_date", Date).OrBlank(),
            ]),
        ])
        { HasConcepts = true };

        TableShape Doses(string table, string date, string prefix) => new(table, Need.OneForDoses,
        [
            person,
            new(date, Date),
            ProductCode($"{prefix}_source_value").RequiredIf(needs.ProductCodes),
            ConceptOf($"{prefix}_concept_id", "product_concepts").RequiredIf(needs.ProductConcepts),
        ])
        { RunsUntil = needs.DosesUntil };
    }

    private static Layout Sentinel(Needs needs)
    {
        ColumnShape person = new("patid", Id);
        ColumnShape date = new("adate", Date);
        return new("Sentinel", "sentinel",
        [
            new("demographic", Need.Required,
            [
                person,
                new ColumnShape("birth_date", BirthDate).OrBlank(),
                new("sex", ColumnKind.Text) { IsRequired = needs.Sex },
                .. needs.Traits,
            ]) { IsOfPeople = true },
            new("enrollment", Need.Required,
            [
                person,
                new("enr_start", Date),
                new ColumnShape("enr_end", Date).OrBlank(),
                new("medcov", ColumnKind.Text),
                new("drugcov", ColumnKind.Text),
            ]),
            new("death", Need.Expected, [person, new("deathdt", Date)]),
            new("procedure", Need.OneForDoses, [person, date, ProductCode("px"), System("px_codetype")])
            {
                RunsUntil = needs.DosesUntil,
            },

            // Before version 8, a dispensing's code was always an NDC.
            new("dispensing", Need.OneForDoses, [person, new("rxdate", Date), ProductCode("rx").Or("ndc"), System("rx_codetype")])
            {
                RunsUntil = needs.DosesUntil,
            },
            new("diagnosis", Need.Required,
            [
                person,
                date,
                OutcomeCode("dx"),
                System("dx_codetype"),
                new("enctype", ColumnKind.Text) { IsRequired = needs.Settings },
            ]) { RunsUntil = needs.RecordsUntil },
        ]);

        static ColumnShape System(string name) => new ColumnShape(name, ColumnKind.Text).Optional();
    }

    private static Layout CaseList(Needs needs)
    {
        var stratum = new ColumnShape("stratum", ColumnKind.Text).Optional();
        return new("a case list", CaseListSql,
        [
            new("cases", Need.Required,
            [
                new("case", Id),
                ProductCode("product"),
                DoseNumber,
                new ColumnShape("dose_date", Date).OrBlank(),
                OutcomeCode("outcome"),
                new("onset_date", Date),
                stratum,
            ]),
            new("doses", Need.Optional, [new("date", Date), ProductCode("product"), DoseNumber, stratum, new("doses", Whole)])
            {
                RunsUntil = needs.DosesUntil,
            },
        ]);
    }

    private static ColumnShape BirthYear(string name) => new(name, Whole) { Least = 1800, Most = 2999 };

    private static ColumnShape ProductCode(string name) => new(name, ColumnKind.Code) { Wanted = "product_codes" };

    private static ColumnShape OutcomeCode(string name) => new(name, ColumnKind.Code) { Wanted = "outcome_codes" };

    private static ColumnShape ConceptOf(string name, string wanted) => new(name, Concept) { Wanted = wanted, MayBeBlank = true };
}
