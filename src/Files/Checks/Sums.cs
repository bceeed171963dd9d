using System.Numerics;

namespace Sequential.Files;

/// <summary>A label whose rows look like a total.</summary>
/// <param name="Label">As written.</param>
/// <param name="Line">Its first row.</param>
/// <param name="Parts">What it is the total of, in words.</param>
/// <param name="AddsUp">Whether the arithmetic shows it. If not, it has only a total's name and size.</param>
internal sealed record Sum(string Label, long Line, string Parts, bool AddsUp);

/// <summary>Finds by arithmetic the labels whose counts are the sums of other labels' counts.</summary>
/// <remarks>
/// Among thousands of rows some add up by chance. A total does so wherever it appears, so each label is tried in many groups.
/// </remarks>
internal sealed class Sums
{
    /// <summary>Enough to find some with events, even of a rare outcome.</summary>
    private const int GroupsPerLabel = 200;

    /// <summary>Where there are thousands of labels, each is tried in fewer groups, so that their parts fit in memory.</summary>
    private const int MostParts = 500_000;

    /// <summary>Any set of so few labels is tried. Among more, only neighbours are, as a subtotal's parts would be.</summary>
    private const int FewLabels = 10;
    private const int MostNeighbours = 60;

    private readonly Dictionary<string, List<Group>> _groupsOf = [];
    private readonly HashSet<string> _found = [];

    public Sums(KeyedRows<Report> rows, Breakdown breakdown)
    {
        var parts = 0;
        Dictionary<RowKey, Group> groups = [];
        foreach (var row in rows)
        {
            if (row.Key is { } key && GroupsOf(breakdown.KeyOf(key)) is { Count: < GroupsPerLabel } sample
                && (parts < MostParts || sample.Count == 0))
            {
                var group = groups.GetValueOrDefault(breakdown.GroupOf(key)) ?? (groups[breakdown.GroupOf(key)] = new());
                if (group.Parts.TryAdd(breakdown.KeyOf(key), new(breakdown.LabelOf(key), row.Line)))
                {
                    sample.Add(group);
                    parts++;
                }
            }
        }

        foreach (var row in rows)
        {
            if (row.Key is { } key && groups.TryGetValue(breakdown.GroupOf(key), out var group))
            {
                group.Add(breakdown.KeyOf(key), new(breakdown.LabelOf(key), row.Line), row.Value);
            }
        }

        List<Group> GroupsOf(string label) => _groupsOf.GetValueOrDefault(label) ?? (_groupsOf[label] = []);
    }

    /// <summary>The sample of groups in which the labels are tried.</summary>
    public IEnumerable<Group> Groups => _groupsOf.Values.SelectMany(groups => groups).Distinct();

    /// <param name="saysTotal">Whether a label, as written, suggests a total. It then takes less evidence.</param>
    public List<Sum> Find(Func<string, bool> saysTotal)
    {
        // A grand total adds up only once the subtotals are out of the way.
        List<Sum> sums = [];
        var before = -1;
        for (var round = 0; round < 3 && sums.Count > before; round++)
        {
            before = sums.Count;
            foreach (var label in _groupsOf.Keys.Where(label => !_found.Contains(label)))
            {
                if ((OfAll(label, saysTotal) ?? OfSome(label)) is { } sum)
                {
                    sums.Add(sum);
                    _found.Add(label);
                }
            }
        }

        return
        [
            .. sums,
            .. _groupsOf.Keys.Where(label => !_found.Contains(label)).Select(label => ByName(label, saysTotal)).OfType<Sum>(),
        ];
    }

    public IEnumerable<Sum> OfAllOthers(IEnumerable<string> labels) =>
        labels.Select(label => OfAll(label, _ => false)).OfType<Sum>();

    private Sum? OfAll(string label, Func<string, bool> saysTotal)
    {
        // A label that is plainly no total is spared the reading of its words.
        var fit = Fit(label, group => Others(group, label));
        var fewest = fit.Chance < 1 && First(label).Label is { Length: > 0 } written && saysTotal(written) ? 1 : 2;
        return fit.Parts >= fewest && (fit.Chance < 0.05 || (fit.IsExact && fit.Chance < 1))
            ? Found(label, "the others", addsUp: true)
            : null;
    }

    private Sum? OfSome(string label)
    {
        if (_groupsOf[label].Where(group => group.Parts[label].Amount.Events > 0 && !group.Parts[label].HasGap)
            .MaxBy(group => group.Parts[label].Amount.Events) is not { Parts.Count: > 3 } richest)
        {
            return null;
        }

        var whole = richest.Parts[label].Amount;
        var tried = 0;
        List<string[]> candidates = [];
        foreach (var set in Sets(richest, label))
        {
            tried++;
            if (set.Amount.Events == whole.Events && set.Amount.Parts > 1 && whole.Rounds(set.Amount))
            {
                candidates.Add([.. set.Labels]);
            }
        }

        var parts = candidates.Find(set => tried * _groupsOf.Count * Fit(label, group => group.Total(set)).Chance < 0.05);
        return parts is null ? null : Found(label, Listing.Of(parts.Select(part => richest.Parts[part].Label)), addsUp: true);
    }

    /// <summary>A total need not add up, since small parts are suppressed or left out. It is never less than the rest.</summary>
    private Sum? ByName(string label, Func<string, bool> saysTotal)
    {
        var beside = _groupsOf[label].Select(group => (Own: group.Parts[label].Amount, Others: Others(group, label)))
            .Where(pair => pair.Others.Parts >= (label.Length == 0 ? 2 : 1));
        return beside.Any()
            && beside.All(pair => pair.Own.Events >= pair.Others.Events && pair.Own.Size >= 0.9 * pair.Others.Size)
            && saysTotal(First(label).Label)
            ? Found(label, "the others", addsUp: false)
            : null;
    }

    /// <summary>The chance that a label would match these sums so well by accident. 1 if it does not match them.</summary>
    private (double Chance, bool IsExact, int Parts) Fit(string label, Func<Group, Amount> sumIn)
    {
        var hits = 0;
        var misses = 0;
        var ofEvents = 1.0;
        var ofSize = 0.0;
        var exact = true;
        var parts = 0;
        foreach (var group in _groupsOf[label])
        {
            var own = group.Parts[label].Amount;
            var sum = sumIn(group);
            if (sum.Parts == 0 || own.Events + sum.Events == 0 || group.Parts[label].HasGap)
            {
                continue;
            }

            // A national figure is often worked out apart from its many parts, and is then only near their sum.
            var events = Math.Abs(own.Events - sum.Events);
            var size = Math.Abs(own.Size - sum.Size);
            if (events <= (sum.Parts >= 5 ? 0.03 * own.Events : 0) && (own.Rounds(sum) || size <= 0.05 * own.Size))
            {
                hits++;
                parts = Math.Max(parts, sum.Parts);
                exact &= events == 0 && size <= 1e-9 * own.Size;
                ofEvents *= Math.Min(0.9, ((2.0 * events) + 1) / (1 + (3.5 * Math.Sqrt(own.Events))));

                // Expected counts repeat from one period to the next, so they are evidence only once.
                ofSize = Math.Max(ofSize, Math.Min(1, ((4 * size) + own.Step) / Math.Max(own.Size, double.Epsilon)));
            }
            else if (!group.HasGap && ++misses > 5 + hits)
            {
                break;
            }
        }

        return hits > 0 && hits >= 4 * misses ? (ofEvents * ofSize, exact, parts) : (1, false, 0);
    }

    private Amount Others(Group group, string label) => group.All - group.Total(_found.Append(label));

    private IEnumerable<(Amount Amount, IEnumerable<string> Labels)> Sets(Group group, string label)
    {
        if (_groupsOf.Count <= FewLabels)
        {
            var others = group.Parts.Keys.Where(other => other != label && !_found.Contains(other)).ToArray();
            return Enumerable.Range(1, (1 << others.Length) - 1).OrderBy(set => BitOperations.PopCount((uint)set))
                .Select(set => others.Where((_, index) => ((set >> index) & 1) == 1))
                .Select(set => (group.Total(set), set));
        }

        return Run(-1).Concat(Run(1));

        IEnumerable<(Amount, IEnumerable<string>)> Run(int step)
        {
            var start = group.Parts.IndexOf(label);
            var whole = group.Parts[label].Amount;
            var room = step < 0 ? start : group.Parts.Count - 1 - start;
            var sum = default(Amount);
            for (var count = 1; count <= Math.Min(room, MostNeighbours); count++)
            {
                var index = start + (count * step);
                sum += group.Parts.GetAt(index).Value.Amount;
                if (sum.Events > whole.Events || sum.Size > 2 * whole.Size)
                {
                    yield break;
                }

                var neighbours = Enumerable.Range(Math.Min(index, start + step), count);
                yield return (sum, neighbours.Select(at => group.Parts.GetAt(at).Key));
            }
        }
    }

    private Part First(string label) => _groupsOf[label][0].Parts[label];

    private Sum Found(string label, string parts, bool addsUp) => new(First(label).Label, First(label).Line, parts, addsUp);
}
