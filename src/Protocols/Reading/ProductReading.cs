using System.Globalization;

namespace Sequential.Protocols;

/// <summary>Reads one entry of <c>products</c>.</summary>
internal static class ProductReading
{
    public const string AllDoses = "all";

    public static ProtocolProduct Read(string name, Value value, IReadOnlyList<string> products)
    {
        var section = value.AsSection(Keys.OfProduct);
        return new()
        {
            Name = name,
            Place = value.Place,
            Title = ProtocolFile.ReadTitle(section),
            Doses = section[Keys.Doses] is { } doses ? ReadDoses(doses) : [null],
            PlannedDoses = section[Keys.PlannedDoses] is { } planned ? ReadPlannedDoses(planned) : [],
            Codes = CodeReading.Read(section),
            MinGap = section[Keys.MinGap]?.AsDays(least: 1) ?? 1,
            NumberedFrom = section[Keys.NumberedFrom]?.AsDate(),
            NumberedWith = [.. ReadNames(section[Keys.NumberedWith], products)?.Where(other => other != name) ?? []],
            Design = DesignKeys.Read(section[Keys.Design]),
        };
    }

    /// <summary>A list of products, each spelt as under <c>products</c>.</summary>
    public static List<string>? ReadNames(Value? value, IReadOnlyList<string> products)
    {
        if (value is null)
        {
            return null;
        }

        List<string> known = [];
        foreach (var name in value.AsNames())
        {
            if (products.FirstOrDefault(product => Name.Fold(product) == Name.Fold(name)) is { } found)
            {
                known.Add(found);
            }
            else
            {
                value.Refuse($"The protocol has no product {Text.Quote(name)}.{Nearest.Hint(name, products)}");
            }
        }

        return known;
    }

    /// <summary>The number in <c>2</c> or <c>dose-2</c>. Null if it is neither.</summary>
    public static int? ParseDoseNumber(string text)
    {
        const string Prefix = "dose";
        var digits =
            text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? text[Prefix.Length..].TrimStart('-', ' ') : text;
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number is >= 1 and <= ProtocolLimits.DoseNumber
            ? number
            : null;
    }

    private static List<int?> ReadDoses(Value value)
    {
        List<int?> doses = [];
        foreach (var item in value.AsList())
        {
            if (item.AsText() is not { } text)
            {
                continue;
            }

            var dose = ParseDoseNumber(text);
            if (dose is null && !text.Equals(AllDoses, StringComparison.OrdinalIgnoreCase))
            {
                item.Refuse($"{Text.Quote(text)} is not a dose. Give all, or a number from 1 to {ProtocolLimits.DoseNumber}.");
            }
            else if (doses.Contains(dose))
            {
                item.Refuse($"{Text.Quote(text)} is listed twice.");
            }
            else
            {
                doses.Add(dose);
            }
        }

        return doses;
    }

    private static List<PlannedDoses> ReadPlannedDoses(Value value)
    {
        if (!value.IsMapping)
        {
            return value.AsWholeNumber(1, ProtocolLimits.PlannedDoses) is { } all ? [new(null, all, value.Place)] : [];
        }

        List<PlannedDoses> planned = [];
        HashSet<Name> strata = [];
        foreach (var (key, doses) in value.AsEntries())
        {
            if (doses.IsBlank)
            {
                doses.Refuse("A number of doses is required. Write 400000 with no comma, since a comma ends the value.");
            }
            else if (!Name.TryParse(key, out var stratum, out var fault) || !strata.Add(stratum))
            {
                doses.Refuse(fault ?? "This stratum is listed twice.");
            }
            else if (doses.AsWholeNumber(1, ProtocolLimits.PlannedDoses) is { } count)
            {
                planned.Add(new(stratum.Spelling, count, doses.Place));
            }
        }

        return planned;
    }
}
