namespace Sequential.Counting.Tests;

/// <summary>What <see cref="DayByDayCount"/> asks of one person on one day.</summary>
internal sealed class Life
{
    private readonly Population _population;
    private readonly HashSet<DateOnly> _enrolled = [];
    private readonly Dictionary<string, List<CodedRecord>> _records;

    public Life(Patient patient, Protocol protocol, DateOnly extractedAt)
    {
        Patient = patient;
        Death = patient.Death <= extractedAt ? patient.Death : null;
        _population = protocol.Population;
        _records = protocol.Outcomes.ToDictionary(
            outcome => outcome.Name,
            outcome => patient.Diagnoses.FindAll(record => record.Day <= extractedAt && Matches(outcome.Codes, record)));

        var gap = _population.EnrolmentGap;
        foreach (var spell in patient.Spells.Where(spell => spell.First <= extractedAt && !(spell.Last < spell.First)))
        {
            var first = spell.First <= patient.Birth.AddDays(gap) ? patient.Birth : spell.First;
            for (var day = first; day <= extractedAt && !(day > spell.Last); day = day.AddDays(1))
            {
                _enrolled.Add(day);
            }
        }

        var days = _enrolled.Order().ToList();
        foreach (var (earlier, later) in days.Zip(days.Skip(1)))
        {
            var between = later.DayNumber - earlier.DayNumber - 1;
            _enrolled.UnionWith(Enumerable.Range(1, between <= gap ? between : 0).Select(earlier.AddDays));
        }

        _enrolled.RemoveWhere(day => day > Death);
    }

    public Patient Patient { get; }

    public DateOnly? Death { get; }

    public static bool Matches(CodeSet set, CodedRecord record)
    {
        return set.Codes.Listed.Any(IsMatch) && !set.Except.Listed.Any(IsMatch);

        bool IsMatch(Code code) => (code.System is null || record.System == "" || code.System == record.System)
            && (code.Value.EndsWith('*')
                ? Plain(record.Code).StartsWith(Plain(code.Value[..^1]), StringComparison.Ordinal)
                : Plain(record.Code) == Plain(code.Value));

        static string Plain(string code) => string.Concat(code.ToUpperInvariant().Split('.', ' '));
    }

    public bool IsEnrolled(DateOnly day) => _enrolled.Contains(day);

    public bool IsEstablished(DateOnly day) => IsEnrolled(day)
        && Enumerable.Range(1, _population.EnrolledBefore).Select(back => day.AddDays(-back))
            .All(earlier => earlier < Patient.Birth || IsEnrolled(earlier));

    public bool IsAtRisk(ProtocolOutcome outcome, DateOnly day) => IsEnrolled(day)
        && !_records[outcome.Name].Exists(
            record => record.Day < day && !(day.DayNumber - record.Day.DayNumber > outcome.CleanWindow?.Days));

    public bool HasEvent(ProtocolOutcome outcome, DateOnly day) => IsAtRisk(outcome, day)
        && _records[outcome.Name].Exists(record => record.Day == day
            && (outcome.Settings.Count == 0 || outcome.Settings.Any(setting => setting.Word() == record.Setting)));

    public string? StratumOn(DateOnly day)
    {
        var birth = Patient.Birth;
        var months = (12 * (day.Year - birth.Year)) + day.Month - birth.Month - (day.Day < birth.Day ? 1 : 0);
        var boundsPassed = _population.Ages.Count(bound => bound.Months <= months);
        if (_population.Ages.Count > 0 && boundsPassed == 0)
        {
            return null;
        }

        return string.Join(' ', _population.Strata.Select(part => part switch
        {
            "age" => _population.AgeGroups[boundsPassed - 1],
            "sex" => Patient.Sex is "F" or "M" ? Patient.Sex : "U",
            _ => Patient.Region is "" ? "U" : Patient.Region,
        }));
    }
}
