namespace Sequential.Protocols;

/// <summary>Reads <c>comparators</c>.</summary>
internal static class ComparatorReading
{
    public static List<Comparator> Read(Value? value)
    {
        if (value is null)
        {
            return [];
        }

        var section = value.AsSection(Keys.OfComparators);
        if (section.IsEmpty)
        {
            value.Refuse("Give at least one of historical, self and concurrent.");
        }

        return [.. section.InOrder.Select(
            entry => Read(Words.Parse<ComparatorKind>(entry.Key).GetValueOrDefault(), entry.Value))];
    }

    public static ControlWindow? ReadWindow(Value? value) => value?.As(ControlWindow.Parse, ControlWindow.Fault);

    private static Comparator Read(ComparatorKind kind, Value value)
    {
        var section = value.AsSection(kind == ComparatorKind.Historical ? Keys.OfHistorical : Keys.OfControlled);
        var comparator = new Comparator
        {
            Kind = kind,
            Place = value.Place,
            ControlWindow = ReadWindow(section[Keys.ControlWindow]),
            Rates = section[Keys.Rates]?.AsText(),
            Ranges = ReadRanges(value, section),
            After = section[Keys.After] is { } after ? ReadAfter(after) : null,
            BySite = section[Keys.BySite]?.AsTruth() ?? false,
            Design = DesignKeys.Read(section[Keys.Design]),
        };
        if ((section[Keys.From] ?? section[Keys.To] ?? section[Keys.Ranges]) is not null)
        {
            section[Keys.Rates]?.Refuse("Give published rates or the days of a counted baseline, not both.");
        }
        else
        {
            var onlyIfCounted = section[Keys.After] ?? section[Keys.BySite];
            onlyIfCounted?.Refuse("This is for a baseline that the sites count. Give from and to.");
        }

        return comparator;
    }

    private static CodeSet ReadAfter(Value value)
    {
        var section = value.AsSection(Keys.OfCodeSet);
        if ((section[Keys.Codes] ?? section[Keys.Concepts]) is null)
        {
            value.Refuse("Give the earlier product's codes or concepts.");
        }

        return CodeReading.Read(section);
    }

    private static List<DateRange> ReadRanges(Value comparator, Section section)
    {
        var plain = section[Keys.From] ?? section[Keys.To];
        if (section[Keys.Ranges] is not { } list)
        {
            if (plain is not null && (section[Keys.From] is null || section[Keys.To] is null))
            {
                comparator.Refuse("A counted baseline needs both from and to.");
            }

            return ReadRange(section) is { } only ? [only] : [];
        }

        plain?.Refuse("Give from and to, or ranges, not both.");
        var ranges = list.AsList().Select(item => ReadRange(item.AsSection(Keys.OfRange))).OfType<DateRange>()
            .OrderBy(range => range.From).ToList();
        if (ranges.Zip(ranges.Skip(1)).Any(pair => pair.Second.From <= pair.First.To))
        {
            list.Refuse("Two of the ranges overlap, so their days would count twice.");
        }

        return ranges;
    }

    private static DateRange? ReadRange(Section section)
    {
        var from = section[Keys.From]?.AsDate();
        var to = section[Keys.To]?.AsDate();
        if (to < from)
        {
            section[Keys.To]?.Refuse("The last day is before the first.");
        }

        return from is null || to is null ? null : new(from.Value, to.Value);
    }
}
