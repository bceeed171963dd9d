using static System.FormattableString;

namespace Sequential.Protocols;

/// <summary>The doses that a study expects in one stratum, and the events that its rate gives for their risk windows.</summary>
public sealed record StratumPlan(string? Stratum, double Doses, double Expected);

/// <summary>What a study's planned doses are expected to bring.</summary>
/// <param name="Strata">Each stratum of its rates that gets doses.</param>
/// <param name="IsByStratum">Whether the protocol planned them by stratum, and not as one number.</param>
/// <param name="InWords">The doses and how they were split, as in "800,000 planned doses, split evenly over 4 strata".</param>
public sealed record DosePlan(IReadOnlyList<StratumPlan> Strata, bool IsByStratum, string InWords)
{
    public double Doses => Strata.Sum(stratum => stratum.Doses);

    /// <summary>The events in the risk windows at a relative risk of 1.</summary>
    public double Expected => Strata.Sum(stratum => stratum.Expected);

    internal static Outcome<DosePlan> Of(ProtocolStudy study, OutcomeRates rates)
    {
        // The plan is for each numbered dose, and whoever has dose 2 had dose 1.
        var perPerson = study.Dose is null ? study.Product.Doses.Max() ?? 1 : 1;
        var basis = new Basis(rates.Unit, study.Outcome.RiskWindow, null);
        List<StratumPlan> strata = [];
        string? split = null;
        foreach (var planned in study.Product.PlannedDoses)
        {
            var covered = Covered(planned.Stratum, rates.Strata);
            if (covered.Count == 0)
            {
                var hint = Nearest.Hint(planned.Stratum ?? "", rates.Strata.Select(stratum => stratum.Name).OfType<string>());
                return Refusal.Invalid([planned.Place.Problem($"The baseline rates have no such stratum.{hint}")]);
            }

            var byPersonTime = covered.TrueForAll(stratum => stratum.PersonDays is not null) && covered.Sum(PersonDays) > 0;
            var whole = byPersonTime ? covered.Sum(PersonDays) : covered.Count;
            foreach (var stratum in covered)
            {
                var doses = planned.Doses * perPerson * (byPersonTime ? PersonDays(stratum) : 1) / whole;
                strata.Add(new(stratum.Name, doses, doses * (double)basis.PerDose(stratum.Rate)));
            }

            if (covered.Count > 1)
            {
                split = byPersonTime ? ", split over strata as the baseline's person-time is" : ", split evenly over strata";
            }
        }

        var total = study.Product.PlannedDoses.Sum(planned => planned.Doses) * perPerson;
        var isByStratum = study.Product.PlannedDoses is not [{ Stratum: null }];
        return new DosePlan(strata, isByStratum, Invariant($"{total:N0} planned doses{split}"));

        static double PersonDays(StratumRate stratum) => (double)stratum.PersonDays.GetValueOrDefault();
    }

    /// <summary>The strata that share some planned doses. Those planned for 12-29 are shared by 12-29 F and 12-29 M.</summary>
    private static List<StratumRate> Covered(string? planned, IReadOnlyList<StratumRate> strata)
    {
        if (planned is null || strata is [{ Name: null }])
        {
            return [.. strata];
        }

        var part = Name.Fold(planned);
        var same = strata.Where(stratum => Name.Fold(stratum.Name ?? "") == part).ToList();
        return same.Count > 0
            ? same
            : [.. strata.Where(stratum => $" {Name.Fold(stratum.Name ?? "")} ".Contains($" {part} ", StringComparison.Ordinal))];
    }
}
