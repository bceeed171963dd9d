using System.Text.Json;
using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Cells that hold a list: its items between semicolons, bars or line breaks, or else commas; or a JSON array.</summary>
internal static partial class ListCells
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    private static readonly char[] Separators = [';', '|', '\n'];

    public static IReadOnlyList<string>? Names(RowCells cells, Field field)
    {
        if (cells[field] is { Kind: CellKind.Json } or { Text: ['[', .., ']'] })
        {
            return FromJson(cells, field, "names between semicolons, or a JSON array", Scalars);
        }

        return cells.Prose(field) is { } text ? Split(text) ?? text.Split(',', Tidy) : null;
    }

    public static IReadOnlyList<double>? Sizes(RowCells cells, Field field) =>
        SizeItems(cells, field)?.Select(item => RowCells.ToDouble(cells.Number(field, item)) ?? 0).ToArray();

    /// <remarks>
    /// A list is often pasted from the tool or a protocol, with points, into a file of decimal commas. So an item that can be
    /// read in only one way is read so, and says nothing of the other cells.
    /// </remarks>
    public static IReadOnlyList<BaselineRate>? Rates(RowCells cells, Field field)
    {
        return RateItems(cells, field)?.Select(Rate).ToArray();

        // The last equals sign counts, because a stratum may be named >=65.
        BaselineRate Rate(string item)
        {
            var sign = item.LastIndexOf('=');
            var stratum = item[..Math.Max(sign, 0)].Trim();
            var number = item.AsSpan(sign + 1).Trim();
            var rate = sign >= 0 && HasPlainPoint(number) ? Numeral.Either(number) : cells.Number(field, number);
            return new() { Stratum = stratum.Length > 0 ? stratum : null, Rate = rate ?? 0 };
        }
    }

    private static string[]? SizeItems(RowCells cells, Field field)
    {
        if (cells[field].Kind == CellKind.Json)
        {
            return FromJson(cells, field, "a number or an array of numbers", Scalars);
        }

        return cells.TryGet(field, out var cell) ? SplitSizes(cell, cells.Numbers) : null;
    }

    private static string[]? RateItems(RowCells cells, Field field)
    {
        if (cells[field].Kind == CellKind.Json)
        {
            return FromJson(cells, field, """an array of {"stratum", "rate"}, or an object of rates by stratum""", JsonRates);
        }

        return cells.TryGet(field, out var cell) ? SplitRates(cell.Text.ToString()) : null;
    }

    private static bool HasPlainPoint(ReadOnlySpan<char> number) => !number.Contains(',')
        && Numeral.Parse(number, DecimalMark.Point) >= 0 && Numeral.Parse(number, DecimalMark.Comma) is null;

    private static string[]? Split(string text) => text.AsSpan().ContainsAny(Separators) ? text.Split(Separators, Tidy) : null;

    private static string[] SplitRates(string text) => Split(text) ?? CommaAfterRate().Split(text);

    // Commas and spaces separate sizes, but they are also found inside numbers.
    private static string[] SplitSizes(Cell cell, Numbers numbers)
    {
        var text = cell.Text is ['[', .. var inner, ']'] ? inner.ToString() : cell.Text.ToString();
        var items = text.Split([',', ' '], Tidy);
        if (Split(text) is { } separated)
        {
            return separated;
        }

        var couldBeDecimal = text.Contains(',') && Numeral.Parse(text, DecimalMark.Comma) is not null;
        if (items.Length == 1 || (couldBeDecimal && numbers.Mark.Guess(cell) == DecimalMark.Comma))
        {
            return [text];
        }

        if (Numeral.Parse(text, DecimalMark.Point) is null)
        {
            return items;
        }

        // No size starts with a zero, so 1,050 is one.
        if (Array.Exists(items, item => item[0] == '0'))
        {
            return [text];
        }

        throw FileRefusedException.Invalid(cell.Problem(
            $"{cell.Quoted} could be one size or several. Put semicolons between sizes, and no separator inside one."));
    }

    private static string[]? FromJson(RowCells cells, Field field, string shape, Func<JsonElement, IEnumerable<string>> items)
    {
        try
        {
            using var json = JsonDocument.Parse(cells[field].Text.ToString());
            return [.. items(json.RootElement)];
        }
        catch (Exception wrong) when (wrong is InvalidOperationException or KeyNotFoundException or JsonException)
        {
            cells.Refuse(field, $"Must be {shape}.");
            return null;
        }
    }

    private static IEnumerable<string> JsonRates(JsonElement json) => json.ValueKind == JsonValueKind.Object
        ? json.EnumerateObject().Select(rate => $"{rate.Name}={Scalar(rate.Value)}")
        : json.EnumerateArray().Select(JsonPair);

    /// <summary>A point of a spending table, or a stratum's rate.</summary>
    private static string JsonPair(JsonElement pair)
    {
        if (pair.TryGetProperty("size", out var size))
        {
            return $"{Scalar(size)}={Scalar(pair.GetProperty("alpha"))}";
        }

        if (pair.EnumerateObject().Any(member => member.Name is not ("stratum" or "rate")))
        {
            throw new JsonException();
        }

        var stratum = pair.TryGetProperty("stratum", out var name) ? Scalar(name) : "";
        return $"{stratum}={Scalar(pair.GetProperty("rate"))}";
    }

    private static IEnumerable<string> Scalars(JsonElement array) => array.EnumerateArray().Select(Scalar);

    private static string Scalar(JsonElement json) =>
        json.ValueKind == JsonValueKind.Number ? json.GetRawText() : json.GetString() ?? "";

    // In "0-17=0.1, 18-64=0.2" a comma ends an item. In "0-17=0,1" and ">=65, male=0.1" it does not.
    [GeneratedRegex(@"(?<=(?<![<>])= ?[0-9.eE+-]{1,40}),(?=[^=]{1,200}=)")]
    private static partial Regex CommaAfterRate();
}
