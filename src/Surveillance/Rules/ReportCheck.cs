using System.Collections.Immutable;
using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>A report that fits its study, with its index in the submission.</summary>
internal sealed record CheckedReport(int Index, Source Source, Entry Entry, ReceivedReport Report);

/// <summary>Checks the reports of one submission one at a time, and puts each in its one spelling.</summary>
internal sealed class ReportCheck(StudyState state, Submission submission, List<Problem> problems)
{
    private ImmutableHashSet<Name> _sites = state.Sites;
    private ImmutableHashSet<Name> _strata = state.Strata;
    private int _index;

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
        if (!Period.TryParse(report.Period, out var period))
        {
            Refuse("period", Period.Fault(report.Period));
        }
        else if (period.Misfit(submission.Weeks) is { } misfit)
        {
            Refuse("period", misfit);
        }

        var source = new Source(Site(report.Site), Spell("stratum", report.Stratum, ref _strata));
        var (observed, expected) = state.Design.Model == Model.Binomial ? default : ObservedAndExpected(report, source);
        var (cases, controls, ratio) = state.Design.Model == Model.Binomial ? CasesAndControls(report) : default;
        if (problems.Count > known)
        {
            return null;
        }

        var received = new ReceivedReport
        {
            Period = period.ToString(),
            Site = source.Site?.Spelling,
            Stratum = source.Stratum?.Spelling,
            Observed = observed,
            Expected = expected,
            Exposed = report.Exposed is { } exposed ? Exact.Trim(exposed) : null,
            Completeness = report.Completeness is { } completeness ? Exact.Trim(completeness) : null,
            Cases = cases,
            Controls = controls,
            Ratio = ratio,
            ExtractedAt = (report.ExtractedAt ?? submission.ExtractedAt)?.ToUniversalTime(),
            Effect = ReportEffect.Added,
        };
        return new(index, source, Entry.Of(received, submission.Cumulative ?? false, period), received);
    }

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

        if (!Name.TryParse(text, out var name, out var fault))
        {
            Refuse(field, fault);
            return null;
        }

        return Evolution.Shared(ref spellings, name);
    }

    private (long? Observed, decimal? Expected) ObservedAndExpected(Report report, Source source)
    {
        const string Instead = "This applies only to binomial studies. Give observed, with expected or exposed.";
        RefuseIfGiven("cases", report.Cases, Instead);
        RefuseIfGiven("controls", report.Controls, Instead);
        RefuseIfGiven("ratio", report.Ratio, Instead);
        var observed = Count("observed", report.Observed);
        if (report.Exposed is not { } exposed)
        {
            RefuseIfGiven(
                "completeness", report.Completeness, "This applies only with exposed. An expected count is taken as it is.");
            return (observed, Exact.Round(Amount("expected", report.Expected, Limits.Count)));
        }

        RefuseIfGiven("expected", report.Expected, "Give expected or exposed, not both.");
        if (!state.BaselineRates.TryGetValue(source with { Site = null }, out var rate))
        {
            Refuse(
                "exposed",
                state.BaselineRates.IsEmpty ? "This study has no baseline rates. Give expected instead."
                : source.Stratum is null ? "This study's baseline rates are by stratum, and the report names none."
                : $"This study has no baseline rate for stratum {Text.Quote(source.Stratum.Spelling)}.");
        }

        var expected = new Exposure(
            Amount("exposed", exposed, Limits.Exposed), Amount("completeness", report.Completeness ?? 1, 1))
            .ExpectedAt(rate);
        if (expected > Limits.Count)
        {
            Refuse("exposed", "At the baseline rate, this gives more than 1,000,000,000 expected events.");
        }

        return (observed, expected);
    }

    private (long? Cases, long? Controls, double? Ratio) CasesAndControls(Report report)
    {
        const string Instead = "This does not apply to a binomial study. Give cases and controls.";
        RefuseIfGiven("observed", report.Observed, Instead);
        RefuseIfGiven("expected", report.Expected, Instead);
        RefuseIfGiven("exposed", report.Exposed, Instead);
        RefuseIfGiven("completeness", report.Completeness, Instead);
        var ratio = report.Ratio ?? state.Design.Ratio;
        if (ratio is not (>= Limits.SmallestRatio and <= Limits.LargestRatio))
        {
            Refuse("ratio", "Must be from 0.000001 to 1,000,000.");
        }
        else if (ratio != state.Design.Ratio && state.Design.Boundary != Boundary.Spending)
        {
            Refuse("ratio", string.Create(
                CultureInfo.InvariantCulture,
                $"This study's critical value holds only for ratio {state.Design.Ratio}. "
                + $"A ratio that varies needs the spending boundary."));
        }

        return (Count("cases", report.Cases), Count("controls", report.Controls), ratio);
    }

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
