using static System.FormattableString;

namespace Sequential.Counting.Tests;

/// <summary>Patients as the text of each table of a layout, by the table's name.</summary>
internal static class Tables
{
    public static Dictionary<string, string> PlainLists(List<Patient> patients, bool withDoses = false) => new()
    {
        ["people"] = Of(
            "person,birth_date,sex,death_date,region",
            patients.Select(one => Invariant($"{one.Id},{one.Birth:O},{one.Sex},{one.Death:O},{one.Region}"))),
        ["enrolment"] = Of(
            "person,start,end",
            from one in patients from spell in one.Spells select Invariant($"{one.Id},{spell.First:O},{spell.Last:O}")),
        ["exposures"] = Of(
            $"person,date,code,{(withDoses ? "dose" : "unused")}",
            from one in patients from dose in one.Exposures select Invariant($"{one.Id},{dose.Day:O},{dose.Code},{dose.Dose}")),
        ["events"] = Of(
            "person,date,code,code_system,setting",
            from one in patients
            from record in one.Diagnoses
            select Invariant($"{one.Id},{record.Day:O},{record.Code},{record.System},{record.Setting}")),
    };

    /// <summary>
    /// Inpatient visits have a descendant of 9201. A record that is alone on its day is not linked to its visit.
    /// </summary>
    public static Dictionary<string, string> Omop(List<Patient> patients)
    {
        var visits = patients.SelectMany(one => one.Diagnoses, (one, record) => (Patient: one, Record: record)).Index().ToList();
        return new()
        {
            ["PERSON"] = Of(
                "person_id,gender_concept_id,year_of_birth,month_of_birth,day_of_birth,birth_datetime,race_concept_id",
                from one in patients
                let gender = one.Sex switch { "M" => 8507, "F" => 8532, _ => 0 }
                select Invariant($"{one.Id},{gender},{one.Birth.Year},{one.Birth.Month},{one.Birth.Day},,0")),
            ["observation_period"] = Of(
                "observation_period_id,person_id,observation_period_start_date,observation_period_end_date",
                from one in patients
                from spell in one.Spells
                select Invariant($"1,{one.Id},{spell.First:O},{spell.Last ?? DateOnly.MaxValue:O}")),
            ["death"] = Of(
                "person_id,death_date",
                from one in patients where one.Death is not null select Invariant($"{one.Id},{one.Death:O}")),
            ["drug_exposure"] = Of("person_id,drug_exposure_start_date,drug_source_value,drug_concept_id", Doses(0, "0")),
            ["procedure_occurrence"] = Of("person_id,procedure_date,procedure_source_value,procedure_concept_id", Doses(1, "0")),
            ["condition_occurrence"] = Of(
                "person_id,condition_start_date,condition_source_value,condition_concept_id,visit_occurrence_id",
                from visit in visits
                let record = visit.Item.Record
                let isAlone = visit.Item.Patient.Diagnoses.Count(other => other.Day == record.Day) == 1
                let link = isAlone && visit.Index % 2 == 0 ? (int?)null : visit.Index
                select Invariant($"{visit.Item.Patient.Id},{record.Day:O},{record.Code},0,{link}")),
            ["visit_occurrence"] = Of(
                "visit_occurrence_id,person_id,visit_concept_id,visit_start_date,visit_end_date",
                from visit in visits
                let record = visit.Item.Record
                let concept = record.Setting switch { "inpatient" => 32037, "emergency" => 9203, _ => 9202 }
                select Invariant($"{visit.Index},{visit.Item.Patient.Id},{concept},{record.Day:O},{record.Day:O}")),
            ["concept_ancestor"] = Of("ancestor_concept_id,descendant_concept_id", ["9201,9201", "9201,32037", "1,9202"]),
        };

        IEnumerable<string> Doses(int half, string last) => HalfOfDoses(patients, half, last);
    }

    /// <summary>Everyone also has spells without medical or without drug coverage, which must not count.</summary>
    public static Dictionary<string, string> Sentinel(List<Patient> patients) => new()
    {
        ["demographic"] = Of(
            "PatID,Birth_Date,Sex", patients.Select(one => Invariant($"{one.Id},{one.Birth:ddMMMyyyy},{one.Sex}"))),
        ["enrollment"] = Of(
            "PatID,Enr_Start,Enr_End,MedCov,DrugCov",
            patients.SelectMany(one => one.Spells
                .Select(spell => Invariant($"{one.Id},{spell.First:MM/dd/yyyy},{spell.Last:MM/dd/yyyy},Y,Y"))
                .Append($"{one.Id},01/01/2020,12/31/2030,N,Y")
                .Append($"{one.Id},01/01/2020,12/31/2030,Y,U"))),
        ["death"] = Of(
            "PatID,DeathDt", from one in patients where one.Death is not null select Invariant($"{one.Id},{one.Death:O}")),
        ["procedure"] = Of("PatID,ADate,PX,PX_CodeType", HalfOfDoses(patients, 0, "C4")),
        ["dispensing"] = Of("PatID,RxDate,Rx,Rx_CodeType", HalfOfDoses(patients, 1, "ND")),
        ["diagnosis"] = Of(
            "PatID,ADate,DX,Dx_Codetype,EncType",
            from one in patients
            from record in one.Diagnoses
            let types = record.Setting switch { "inpatient" => "IP IS", "emergency" => "ED ED", _ => "AV OA" }
            let code = record.Code.Replace(".", "", StringComparison.Ordinal)
            select Invariant($"{one.Id},{record.Day:O},{code},10,{types.Split(' ')[record.Day.Day % 2]}")),
    };

    private static IEnumerable<string> HalfOfDoses(List<Patient> patients, int half, string last) =>
        from one in patients
        from dose in one.Exposures
        where dose.Day.Day % 2 == half
        select Invariant($"{one.Id},{dose.Day:O},{dose.Code},{last}");

    private static string Of(string header, IEnumerable<string> rows) => string.Join('\n', [header, .. rows, ""]);
}
