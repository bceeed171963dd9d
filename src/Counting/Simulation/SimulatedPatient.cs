namespace Sequential.Counting;

/// <summary>
/// Draws one life after another. People join, leave and die, some doses are recorded twice, and risk rises with age.
/// Cases of the first outcome may die or skip their later doses, which biases a count that cuts its windows there.
/// </summary>
internal sealed class SimulatedPatient
{
    private const double DaysInYear = 365.25;
    private const int OtherCodes = 10_000;

    private const double JoinsLate = 0.1;
    private const double LeavesEarly = 0.1;
    private const double ChangesPlan = 0.2;
    private const double DiesOfOtherCauses = 0.01;
    private const double IsVaccinated = 0.7;
    private const double ReturnsForNextDose = 0.85;
    private const double DoseIsRecordedTwice = 0.01;
    private const double CaseIsSeenAgain = 0.3;
    private const double CaseDies = 0.1;
    private const double CaseSkipsLaterDoses = 0.5;

    private static readonly string[] Sexes = ["F", "M"];
    private static readonly string[] TraitValues = ["A", "B"];

    private readonly SimulatedSite _site;
    private readonly Protocol _protocol;
    private readonly Random _random;
    private readonly DateOnly _since;
    private readonly DateOnly _until;
    private readonly List<string>[] _productCells;
    private readonly List<string> _earlierProductCells;
    private readonly List<string>[] _outcomeCells;
    private readonly string[] _otherCells;
    private readonly double[] _highestRr;
    private readonly string[] _traits;
    private readonly List<DateOnly> _doseDays = [];
    private readonly List<(DateOnly Day, int Outcome)> _candidates = [];
    private int _product;

    public SimulatedPatient(SimulatedSite site, Random random)
    {
        _site = site;
        _protocol = site.Protocol;
        _random = random;
        _until = site.Until;
        var firstCounted = (_protocol.Historical?.Ranges ?? []).Select(range => range.From).Append(_protocol.Start).Min();
        _since = firstCounted.AddDays(-_protocol.Population.EnrolledBefore);
        _productCells = [.. _protocol.Products.Select(product => CodesOf(product.Codes))];
        _earlierProductCells = CodesOf(_protocol.Historical?.After ?? CodeSet.Empty);
        _outcomeCells = [.. _protocol.Outcomes.Select(CellsOf)];
        _otherCells = [.. Enumerable.Range(0, OtherCodes).Select(code => $"SIM{code:0000},,outpatient")];
        _highestRr = [.. _protocol.Outcomes.Select(outcome => EffectsOn(outcome).Select(effect => effect.Rr).Append(1).Max())];
        _traits = new string[Needs.TraitsOf(_protocol.Population).Count()];
    }

    public DateOnly Birth { get; private set; }

    public string Sex { get; private set; } = "";

    public DateOnly? Death { get; private set; }

    /// <summary>Each after a comma.</summary>
    public string TraitCells => string.Concat(_traits.Select(trait => $",{trait}"));

    public List<(DateOnly First, DateOnly? Last)> Spells { get; } = [];

    /// <summary>Each record's day, and its code and system as CSV.</summary>
    public List<(DateOnly Day, string Cells)> Doses { get; } = [];

    /// <summary>Each record's day, and its code, system and setting as CSV.</summary>
    public List<(DateOnly Day, string Cells)> Diagnoses { get; } = [];

    public static int DosesOf(ProtocolProduct product) => product.Doses.Max() ?? 1;

    public static List<string> StrataOf(Population population)
    {
        IEnumerable<string> names = [""];
        foreach (var part in population.Strata)
        {
            var values = part switch { Needs.AgePart => population.AgeGroups, Needs.SexPart => Sexes, _ => TraitValues };
            names = names.SelectMany(_ => values, (name, value) => $"{name} {value}".TrimStart());
        }

        return [.. names.Take(Strata.Most)];
    }

    /// <summary>A code that each listed one matches and no exception does, with its system, as CSV.</summary>
    public static List<string> CodesOf(CodeSet set) =>
    [
        .. from code in set.Codes.Listed
           let stem = code.Value.TrimEnd('*')
           from value in stem == code.Value ? [stem] : (string[])[stem + "0", stem + "9"]
           where !set.Except.Listed.Any(exception => Plain(value).StartsWith(Plain(exception.Value), StringComparison.Ordinal))
           select Csv.Line(value, code.System),
    ];

    public void Draw()
    {
        var youngest = _protocol.Population.Ages is [var bound, ..] ? bound.Months / 12.0 : 0;
        var age = youngest + (_random.NextDouble() * Math.Max(10, 90 - youngest));
        Birth = _protocol.Start.AddDays(-(int)(age * DaysInYear));
        Sex = Pick(Sexes);
        _random.GetItems(TraitValues, _traits);

        var born = Birth > _since ? Birth : _since;
        var first = Happens(JoinsLate) ? DayIn(born, _until) : born;
        var left = Happens(LeavesEarly) ? DayIn(first, _until) : (DateOnly?)null;
        Death = Happens(DiesOfOtherCauses) ? DayIn(first, _until) : null;
        DrawSpells(first, left);
        DrawDoseDays();
        DrawEvents(born, age);

        var last = ((DateOnly?[])[left, Death, _until]).Min().GetValueOrDefault();
        DrawDoseRecords();
        for (var count = 0; count < _site.OtherDiagnoses && first <= last; count++)
        {
            Diagnoses.Add((DayIn(first, last), Pick(_otherCells)));
        }

        // A site sees only what happens while someone is enrolled.
        Doses.RemoveAll(record => record.Day < first || record.Day > last);
        Diagnoses.RemoveAll(record => record.Day < first || record.Day > last);
    }

    private static string Plain(string code) =>
        string.Concat(code.ToUpperInvariant().Where(sign => sign is not ('.' or ' ' or '*')));

    private static List<string> CellsOf(ProtocolOutcome outcome) =>
    [
        .. from code in CodesOf(outcome.Codes)
           from setting in outcome.Settings.Count > 0 ? outcome.Settings : Enum.GetValues<CareSetting>()
           select $"{code},{setting.Word()}",
    ];

    private IEnumerable<PlantedEffect> EffectsOn(ProtocolOutcome outcome) =>
        _site.Effects.Where(effect => effect.Outcome == outcome);

    private void DrawSpells(DateOnly first, DateOnly? last)
    {
        Spells.Clear();
        if (Happens(ChangesPlan) && DayIn(first, last ?? _until) is var change && change > first)
        {
            Spells.Add((first, change.AddDays(-1)));
            first = change;
        }

        Spells.Add((first, last));
    }

    private void DrawDoseDays()
    {
        _doseDays.Clear();
        _product = _random.Next(_protocol.Products.Count);
        var product = _protocol.Products[_product];
        var day = DayIn(_protocol.Start, _site.LastDose);
        while (_doseDays.Count < DosesOf(product) && Happens(_doseDays.Count == 0 ? IsVaccinated : ReturnsForNextDose))
        {
            _doseDays.Add(day);
            day = day.AddDays(Math.Max(product.MinGap, 21) + _random.Next(15));
        }
    }

    private void DrawDoseRecords()
    {
        Doses.Clear();
        foreach (var day in _doseDays)
        {
            Doses.Add((day, Pick(_productCells[_product])));
            if (Happens(DoseIsRecordedTwice))
            {
                Doses.Add(Doses[^1]);
            }
        }

        foreach (var range in _earlierProductCells.Count > 0 ? _protocol.Historical?.Ranges ?? [] : [])
        {
            if (Happens(IsVaccinated))
            {
                Doses.Add((DayIn(range.From, range.To), Pick(_earlierProductCells)));
            }
        }
    }

    /// <summary>Draws events at each outcome's highest rate, and keeps each in proportion to the rate on its day.</summary>
    private void DrawEvents(DateOnly first, double age)
    {
        var dailyRate = _site.Rate / 1_000 / DaysInYear * (0.5 + (age / 90));
        var days = _until.DayNumber - first.DayNumber + 1;
        _candidates.Clear();
        for (var outcome = 0; outcome < _highestRr.Length; outcome++)
        {
            var rate = dailyRate * _highestRr[outcome];
            for (var time = Wait(rate); time < days; time += Wait(rate))
            {
                _candidates.Add((first.AddDays((int)time), outcome));
            }
        }

        _candidates.Sort();
        Diagnoses.Clear();
        foreach (var (day, outcome) in _candidates)
        {
            if (Happens(RrOn(day, _protocol.Outcomes[outcome]) / _highestRr[outcome]))
            {
                AddCase(day, outcome);
            }
        }
    }

    private void AddCase(DateOnly day, int outcome)
    {
        Diagnoses.Add((day, Pick(_outcomeCells[outcome])));
        if (_protocol.Outcomes[outcome].CleanWindow is { Days: null or >= 14 } && Happens(CaseIsSeenAgain))
        {
            Diagnoses.Add((day.AddDays(_random.Next(1, 15)), Pick(_outcomeCells[outcome])));
        }

        if (outcome != 0)
        {
            return;
        }

        if (Happens(CaseSkipsLaterDoses))
        {
            _doseDays.RemoveAll(dose => dose > day);
        }

        if (Happens(CaseDies) && day.AddDays(_random.Next(8)) is var death && death <= (Death ?? _until))
        {
            Death = death;
        }
    }

    private double RrOn(DateOnly day, ProtocolOutcome outcome)
    {
        var holding =
            from effect in EffectsOn(outcome)
            where effect.Product == _protocol.Products[_product]
            from dose in _doseDays.Index()
            let since = day.DayNumber - dose.Item.DayNumber
            where since >= effect.Days.First && since <= effect.Days.Last && (effect.Dose ?? dose.Index + 1) == dose.Index + 1
            where effect.Stratum is null || effect.Stratum == StratumOn(day)
            select effect.Rr;
        return holding.DefaultIfEmpty(1).Max();
    }

    private string StratumOn(DateOnly day)
    {
        var population = _protocol.Population;
        var months = (12 * (day.Year - Birth.Year)) + day.Month - Birth.Month - (day.Day < Birth.Day ? 1 : 0);
        var group = population.AgeGroups.ElementAtOrDefault(population.Ages.Count(bound => bound.Months <= months) - 1);
        return Strata.NameOf(population, group ?? "", Sex, _traits);
    }

    private double Wait(double rate) => -Math.Log(1 - _random.NextDouble()) / rate;

    private bool Happens(double chance) => _random.NextDouble() < chance;

    private DateOnly DayIn(DateOnly first, DateOnly last) =>
        DateOnly.FromDayNumber(_random.Next(first.DayNumber, last.DayNumber + 1));

    private string Pick(IReadOnlyList<string> values) => values[_random.Next(values.Count)];
}
