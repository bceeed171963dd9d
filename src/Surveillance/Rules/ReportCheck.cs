using System.Collections.Immutable;
using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>A report that fits its study, with its index in the submission.</summary>
internal sealed record CheckedReport(int Index, Source Source, Entry Entry, ReceivedReport Report)
{
    /// <summary>Whether it is a binomial set with an empty arm, which now has no events.</summary>
    public bool IsLeftOut { get; init; }

    public CheckedReport With(ReportEffect effect) =>
        effect == Report.Effect ? this : this with { Report = Report with { Effect = effect } };

    public Problem At(string field, FormattableString message) =>
        new(field, FormattableString.Invariant(message)) { Report = Index };
}

/// <summary>Checks the reports of one submission one at a time, and puts each in its one spelling.</summary>
internal sealed class ReportCheck(StudyState state, Submission submission, List<Problem> problems)
{
    private ImmutableHashSet<Name> _sites = state.Sites;
    private ImmutableHashSet<Name> _strata = state.Strata;
    private int _index;

    // A submission has many reports, and few spellings of periods and names.
    private readonly Dictionary<string, (Period Period, string Spelling)> _periods = [];
    private readonly Dictionary<string, Name> _names = [];

    /// <summary>Gives the checked report, or adds to the problems and gives null.</summary>
    public CheckedReport? Check(int index, Report? report)
    {
        _index = index;
        if (report is null)
        {
            Refuse("", "Must be a report, not null.");
            return null;
        }

        var known = problems.Count;
        var (period, spelling) = PeriodOf(report.Period);
        var source = new Source(Site(report.Site), Spell("stratum", ExposureCheck.StratumOf(report, state), ref _strata));
        var received = new ReceivedReport
        {
            Period = spelling,
            Site = source.Site?.Spelling,
            Stratum = source.Stratum?.Spelling,
            ExtractedAt = (report.ExtractedAt ?? submission.ExtractedAt)?.ToUniversalTime(),
            Effect = ReportEffect.Added,
        };
        var isBinomial = state.Design.Model == Model.Binomial;
        received = isBinomial ? WithCases(received, report) : WithObserved(received, ExposureCheck.Named(report, state.Basis));
        if (problems.Count > known)
        {
            return null;
        }

        var sent = new CheckedReport(index, source, Entry.Of(received, submission.Cumulative ?? false, period), received);
        return isBinomial ? WithinWindows(sent with { IsLeftOut = HasEmptyArm(report) }) : WithExpected(sent);
    }

    private (Period Period, string Spelling) PeriodOf(string? text)
    {
        if (text is not null && _periods.TryGetValue(text, out var known))
        {
            return known;
        }

        var fault = Period.TryParse(text, out var period) ? period.CalendarFault(submission.Weeks) : Period.Fault(text);
        if (fault is not null)
        {
            Refuse("period", fault);
            return (period, "");
        }

        return _periods[text!] = (period, period.ToString());
    }

    private CheckedReport? WithinWindows(CheckedReport sent)
    {
        if (state.Windows?.Fault(sent.Entry, submission.Weeks) is var (field, fault))
        {
            Refuse(field, fault);
            return null;
        }

        return sent;
    }

    private static bool HasEmptyArm(Report report) => report is { Ratio: 0 } or { Exposed: 0 } or { ControlExposed: 0 };

    private Name? Site(string? text)
    {
        var site = Spell("site", text, ref _sites);
        if (!state.ListedSites.IsEmpty && (site is null ? string.IsNullOrWhiteSpace(text) : !state.Sites.Contains(site)))
        {
            var listed = string.Join(", ", state.ListedSites.Take(12)) + (state.ListedSites.Length > 12 ? ", …" : "");
            var fault = site is null ? "A site is required" : $"{Text.Quote(site.Spelling)} is not listed";
            Refuse("site", $"{fault}. This study's sites are {listed}.");
        }

        return site;
    }

    private Name? Spell(string field, string? text, ref ImmutableHashSet<Name> spellings)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        if (!_names.TryGetValue(text, out var name) && !Name.TryParse(text, out name, out var fault))
        {
            Refuse(field, fault);
            return null;
        }

        _names.TryAdd(text, name);
        return Intake.Shared(ref spellings, name);
    }

    private ReceivedReport WithObserved(ReceivedReport received, Report report)
    {
        const string Instead = "This applies only to binomial studies. Give observed, with expected or exposed.";
        RefuseIfGiven("cases", report.Cases, Instead);
        RefuseIfGiven("controls", report.Controls, Instead);
        RefuseIfGiven("ratio", report.Ratio, Instead);
        RefuseIfGiven("controlExposed", report.ControlExposed, Instead);
        var observed = Count("observed", report.Observed);
        var measure = report.Exposed is not null ? "exposed"
            : report.PersonDays is not null ? "personDays"
            : report.PersonYears is not null ? "personYears"
            : null;
        if (measure is not null)
        {
            RefuseIfGiven("expected", report.Expected, $"Give expected or {measure}, not both.");
            RefuseIfGiven("personDays", measure == "exposed" ? report.PersonDays : null, "Give personDays or exposed, not both.");
            RefuseIfGiven(
                "personYears", measure == "personYears" ? null : report.PersonYears, $"Give personYears or {measure}, not both.");
        }

        var isOwn = measure is null && (report.Expected is not null || report.Doses is null);
        var expected = isOwn ? Exact.Round(Amount("expected", report.Expected, Limits.Count)) : 0;
        var keepsInputs = (report.Completeness ?? report.Doses) is not null || state.Basis.Delay is not null;
        return received with
        {
            Observed = observed,
            Expected = expected,
            FullExpected = isOwn && keepsInputs ? expected : null,
            Exposed = Optional("exposed", report.Exposed, Limits.Exposed),
            Doses = Optional("doses", report.Doses, Limits.Exposed),
            PersonDays = Optional("personDays", report.PersonDays, Limits.Exposed),
            PersonYears = Optional("personYears", report.PersonYears, Limits.Exposed),
            Completeness = Optional("completeness", report.Completeness, 1),
        };
    }

    private CheckedReport? WithExpected(CheckedReport sent)
    {
        var (_, source, entry, report) = sent;
        if (ExposureCheck.Fault(state, source, entry, submission.Weeks) is var (field, fault))
        {
            Refuse(field, fault);
            return null;
        }

        if (entry.Exposure is not { } exposure)
        {
            return sent;
        }

        var rate = state.BaselineRates.GetValueOrDefault(source with { Site = null });
        var expected = state.Basis.ExpectedOf(entry, state.Received[source], submission.Weeks, rate);
        if (expected > Limits.Count)
        {
            Refuse(exposure.Field, "At the baseline rate, this gives more than 1,000,000,000 expected events.");
            return null;
        }

        return sent with
        {
            Entry = entry with { Counts = entry.Counts with { Baseline = expected } },
            Report = report with { Expected = expected },
        };
    }

    private ReceivedReport WithCases(ReceivedReport received, Report report)
    {
        const string Instead = "This does not apply to a binomial study. Give cases and controls.";
        RefuseIfGiven("observed", report.Observed, Instead);
        RefuseIfGiven("expected", report.Expected, Instead);
        RefuseIfGiven("personDays", report.PersonDays, Instead);
        RefuseIfGiven("personYears", report.PersonYears, Instead);
        RefuseIfGiven("completeness", report.Completeness, Instead);
        var ratio = RatioOf(report);
        var cases = Count("cases", report.Cases);
        var controls = Count("controls", report.Controls);
        if (HasEmptyArm(report) && submission.Cumulative == true)
        {
            Refuse("ratio", "A running total cannot have an empty arm. Send each period's own counts instead.");
        }

        return received with
        {
            Cases = HasEmptyArm(report) ? 0 : cases,
            Controls = HasEmptyArm(report) ? 0 : controls,
            Ratio = ratio,
            Doses = Optional("doses", report.Doses, Limits.Exposed),
        };
    }

    private double? RatioOf(Report report)
    {
        var ratio = report.Ratio ?? state.Design.Ratio;
        var field = "ratio";
        if ((report.Exposed ?? report.ControlExposed) is not null)
        {
            RefuseIfGiven("ratio", report.Ratio, "Give a ratio, or exposed with controlExposed, not both.");
            var exposed = Amount("exposed", report.Exposed, Limits.Exposed);
            var controls = Amount(field = "controlExposed", report.ControlExposed, Limits.Exposed);
            ratio = exposed > 0 && controls > 0 ? Exact.ToDouble(controls) / Exact.ToDouble(exposed) : 0;
        }

        // Two amounts can miss the design's ratio by a rounding.
        if (ratio == 0 || (field != "ratio" && ratio / state.Design.Ratio is > 1 - 1e-12 and < 1 + 1e-12))
        {
            return state.Design.Ratio;
        }

        if (ratio is not (>= Limits.SmallestRatio and <= Limits.LargestRatio))
        {
            Refuse(field, field == "ratio"
                ? "Must be from 0.000001 to 1,000,000."
                : "Must be within a million times of exposed.");
        }
        else if (ratio != state.Design.Ratio && state.Registration.CriticalValue is not null)
        {
            Refuse(field, string.Create(
                CultureInfo.InvariantCulture,
                $"This study's critical value holds only for ratio {state.Design.Ratio}. "
                + $"A ratio that varies needs the spending boundary."));
        }

        return ratio;
    }

    private decimal? Optional(string field, decimal? amount, decimal most) =>
        amount is null ? null : Exact.Trim(Amount(field, amount, most));

    private long Count(string field, long? count) => (long)Amount(field, count, Limits.Count);

    private decimal Amount(string field, decimal? amount, decimal most)
    {
        if (amount is { } value and >= 0 && value <= most)
        {
            return value;
        }

        Refuse(field, amount switch
        {
            null => "A value is required. A missing one is never taken as zero.",
            < 0 => string.Create(CultureInfo.InvariantCulture, $"Cannot be negative, but is {amount}."),
            _ => string.Create(CultureInfo.InvariantCulture, $"Must be at most {most:N0}, but is {amount}."),
        });
        return 0;
    }

    private void RefuseIfGiven<T>(string field, T? value, string message)
        where T : struct
    {
        if (value.HasValue)
        {
            Refuse(field, message);
        }
    }

    private void Refuse(string field, string message) => problems.Add(new(field, message) { Report = _index });
}
