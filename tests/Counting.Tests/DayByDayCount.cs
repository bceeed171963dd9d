using System.Globalization;
using static System.FormattableString;

namespace Sequential.Counting.Tests;

/// <summary>
/// The rules of docs/counting.md, taken one person and one day at a time. It is slow and plain, and shares no code with the SQL.
/// </summary>
internal sealed class DayByDayCount
{
    private readonly Protocol _protocol;
    private readonly DateOnly _extractedAt;
    private readonly bool _hasDoseColumn;
    private readonly DateOnly _lastDay;
    private readonly List<Life> _lives;

    public DayByDayCount(Protocol protocol, DateOnly extractedAt, List<Patient> patients, bool hasDoseColumn)
    {
        _protocol = protocol;
        _extractedAt = extractedAt;
        _hasDoseColumn = hasDoseColumn;
        _lastDay = extractedAt.AddDays(-protocol.Lag);
        while (PeriodOf(_lastDay) == PeriodOf(_lastDay.AddDays(1)))
        {
            _lastDay = _lastDay.AddDays(-1);
        }

        _lives = patients.ConvertAll(patient => new Life(patient, protocol, extractedAt));
    }

    /// <summary>In the form of <see cref="Site.Reports"/>.</summary>
    public IEnumerable<string> Reports() => _protocol.Studies.SelectMany(study => study.Comparator.Kind switch
    {
        ComparatorKind.Historical => Historical(study),
        ComparatorKind.Concurrent => Concurrent(study),
        _ => SelfControlled(study),
    });

    public IEnumerable<string> Doses() =>
        from product in _protocol.Products
        from life in _lives
        from dose in DosesOf(life, product)
        where dose.IsEligible && dose.Day <= _lastDay && life.StratumOn(dose.Day) is not null
        group dose by Invariant($"{product.Name},{dose.Number},{PeriodOf(dose.Day)},{life.StratumOn(dose.Day)}") into cell
        select Invariant($"{cell.Key},{cell.Count()}");

    public IEnumerable<string> Baseline() =>
        from outcome in _protocol.Outcomes
        from life in _lives
        from day in BaselineDays(life, outcome)
        where life.IsAtRisk(outcome, day) && life.StratumOn(day) is not null
        group life.HasEvent(outcome, day) by $"{outcome.Name},{life.StratumOn(day)}" into cell
        select Invariant($"{cell.Key},{cell.Count(isEvent => isEvent)},{cell.Count()}");

    public IEnumerable<string> Onsets() =>
        from study in _protocol.Studies.DistinctBy(study => study.Pair)
        from life in _lives
        from dose in Spans(life, study, 1, _protocol.OnsetDays)
        where dose.AddDays(_protocol.OnsetDays) <= _lastDay
        from since in Enumerable.Range(1, _protocol.OnsetDays)
        where life.HasEvent(study.Outcome, dose.AddDays(since))
        group since by Invariant($"{study.Pair},{life.StratumOn(dose)},{since}") into cell
        select Invariant($"{cell.Key},{cell.Count()}");

    private static IEnumerable<DateOnly> Days(DateOnly first, DateOnly last) =>
        Enumerable.Range(0, Math.Max(0, last.DayNumber - first.DayNumber + 1)).Select(first.AddDays);

    /// <summary>The dose that a day belongs to, if it is eligible and the day lies in this window of it.</summary>
    private static Dose? Owner(List<Dose> doses, DateOnly day, RiskWindow risk, int first, int last)
    {
        var latest = doses.FindLast(dose => dose.Day < day || (dose.Day == day && risk.First == 0));
        var since = day.DayNumber - latest?.Day.DayNumber;
        return latest is { IsEligible: true } && since >= first && since <= last ? latest : null;
    }

    private static bool IsOf(ProtocolStudy study, Dose? dose) =>
        dose is not null && (study.Dose is null || study.Dose == dose.Number);

    private string PeriodOf(DateOnly day)
    {
        // An MMWR week runs from Sunday, and is in the year of its Wednesday.
        var wednesday = day.AddDays(3 - (int)day.DayOfWeek);
        var time = day.ToDateTime(TimeOnly.MinValue);
        return _protocol.Period switch
        {
            ReportingPeriod.Month => Invariant($"{day:yyyy-MM}"),
            ReportingPeriod.Week => Invariant($"{ISOWeek.GetYear(time)}-W{ISOWeek.GetWeekOfYear(time):00}"),
            _ => Invariant($"{wednesday.Year}-W{(wednesday.DayOfYear + 6) / 7:00}"),
        };
    }

    private List<CodedRecord> KeptRecords(Life life, CodeSet codes, int minGap)
    {
        List<CodedRecord> kept = [];
        var records = life.Patient.Exposures.Where(record => record.Day <= _extractedAt && Life.Matches(codes, record));
        foreach (var record in records.OrderBy(record => record.Day).ThenBy(record => record.Dose ?? int.MaxValue))
        {
            if (kept.Count == 0 || record.Day.DayNumber - kept[^1].Day.DayNumber >= minGap)
            {
                kept.Add(record);
            }
        }

        return kept;
    }

    private List<Dose> DosesOf(Life life, ProtocolProduct product)
    {
        var own = KeptRecords(life, product.Codes, product.MinGap);
        var counted = _protocol.Products.Where(other => other == product || product.NumberedWith.Contains(other.Name))
            .SelectMany(other => KeptRecords(life, other.Codes, other.MinGap))
            .Where(record => !(record.Day < product.NumberedFrom))
            .ToList();
        return own.ConvertAll(record =>
        {
            int? number = record.Day < product.NumberedFrom ? null : 1 + counted.Count(other => other.Day < record.Day);
            var isInSeason = record.Day >= _protocol.Start && !(record.Day > _protocol.End);
            return new Dose(record.Day, _hasDoseColumn ? record.Dose : number, isInSeason && life.IsEstablished(record.Day));
        });
    }

    private IEnumerable<DateOnly> BaselineDays(Life life, ProtocolOutcome outcome)
    {
        var days = (_protocol.Historical?.Ranges ?? []).SelectMany(range => Days(range.From, range.To)).ToHashSet();
        if (_protocol.Historical?.After is not { } after)
        {
            return days.Where(life.IsEstablished);
        }

        var risk = outcome.RiskWindow;
        var doses = KeptRecords(life, after, 1)
            .ConvertAll(one => new Dose(one.Day, null, days.Contains(one.Day) && life.IsEstablished(one.Day)));
        return Days(days.Min(), _lastDay).Where(day => Owner(doses, day, risk, risk.First, risk.Last) is not null);
    }

    /// <summary>Each day that a person spends at risk in a stratum, in the study's risk window or its control window.</summary>
    private IEnumerable<(DateOnly Day, string Stratum, bool IsRisk, bool IsEvent)> DaysInArms(ProtocolStudy study)
    {
        var risk = study.Outcome.RiskWindow;
        foreach (var life in _lives)
        {
            var doses = DosesOf(life, study.Product);
            foreach (var day in Days(_protocol.Start, _lastDay))
            {
                var isRisk = IsOf(study, Owner(doses, day, risk, risk.First, risk.Last));
                var isControl =
                    study.ControlWindow is { } control && Owner(doses, day, risk, control.First, control.Last) is not null;
                if ((isRisk || isControl) && life.IsAtRisk(study.Outcome, day) && life.StratumOn(day) is { } stratum)
                {
                    yield return (day, stratum, isRisk, life.HasEvent(study.Outcome, day));
                }
            }
        }
    }

    private IEnumerable<string> Historical(ProtocolStudy study) =>
        from day in DaysInArms(study)
        group day by $"{study.Name},{PeriodOf(day.Day)},{day.Stratum}" into cell
        select Invariant($"{cell.Key},{cell.Count(day => day.IsEvent)},{cell.Count()},,,");

    private IEnumerable<string> Concurrent(ProtocolStudy study) =>
        from person in DaysInArms(study)
        group person by (person.Day, person.Stratum) into set
        let inRisk = set.Count(person => person.IsRisk)
        where inRisk > 0 && inRisk < set.Count()
        from one in set
        where one.IsEvent
        group one by (Period: PeriodOf(one.Day), one.Stratum, Ratio: (double)(set.Count() - inRisk) / inRisk) into cell
        select Binomial(study, cell.Key.Period, cell.Key.Stratum, cell.Select(one => one.IsRisk), cell.Key.Ratio);

    private IEnumerable<string> SelfControlled(ProtocolStudy study)
    {
        var risk = study.Outcome.RiskWindow;
        var control = study.ControlWindow!;
        var last = Math.Max(risk.Last, control.Last);
        return
            from life in _lives
            from dose in Spans(life, study, Math.Min(risk.First, control.First), last)
            where Days(dose, dose.AddDays(31)).Last(day => PeriodOf(day) == PeriodOf(dose)).AddDays(last) <= _lastDay
            from since in Enumerable.Range(risk.First, risk.Days).Concat(Enumerable.Range(control.First, control.Days))
            where life.HasEvent(study.Outcome, dose.AddDays(since))
            group since >= risk.First && since <= risk.Last by (Period: PeriodOf(dose), Stratum: life.StratumOn(dose)) into cell
            select Binomial(study, cell.Key.Period, cell.Key.Stratum, cell, (double)control.Days / risk.Days);
    }

    private static string Binomial(
        ProtocolStudy study, string period, string? stratum, IEnumerable<bool> areCases, double ratio) =>
        Invariant(
            $"{study.Name},{period},{stratum},,,{areCases.Count(isCase => isCase)},{areCases.Count(isCase => !isCase)},{ratio}");

    /// <summary>The days of the doses whose spans count.</summary>
    private IEnumerable<DateOnly> Spans(Life life, ProtocolStudy study, int first, int last)
    {
        DateOnly? takenUntil = null;
        foreach (var dose in DosesOf(life, study.Product))
        {
            if (!dose.IsEligible || !IsOf(study, dose) || life.StratumOn(dose.Day) is null
                || dose.Day.AddDays(first) <= takenUntil)
            {
                continue;
            }

            takenUntil = dose.Day.AddDays(last);
            if (Days(dose.Day.AddDays(first), dose.Day.AddDays(last)).Where(day => !(day > life.Death)).All(life.IsEnrolled))
            {
                yield return dose.Day;
            }
        }
    }

    private sealed record Dose(DateOnly Day, int? Number, bool IsEligible);
}
