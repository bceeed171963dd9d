using System.Globalization;

namespace Sequential.Files;

/// <summary>Reads the fields of the current row. A missing value gives null. So does a bad one, which is noted.</summary>
internal sealed class RowCells(Layout layout, Numbers numbers, Dates dates)
{
    // A file repeats a few names, periods and times over and over. Each is parsed once, and its rows share the result.
    private readonly Dictionary<string, Name> _names = [];
    private readonly Dictionary<string, string> _periods = [];
    private readonly Dictionary<string, string> _periodsOfDateCells = [];
    private readonly Dictionary<Field, Column> _columns = new(layout.Columns);
    private (string Text, DateTimeOffset? Time) _lastTime = ("", null);

    public TableRow Row { get; set; } = new();

    public List<Problem> Problems { get; } = [];

    public Numbers Numbers => numbers;

    public Dates Dates => dates;

    public required IReadOnlyList<DataCheck> Allow { get; init; }

    public Cell this[Field field] =>
        new(Row, _columns.TryGetValue(field, out var column) ? column : new(field, int.MaxValue, field.Header, []));

    public bool HasColumn(Field field) => layout.Columns.ContainsKey(field);

    public bool IsGiven(Field field)
    {
        if (!_columns.TryGetValue(field, out var column))
        {
            return false;
        }

        return column.Combination == Combination.Added ? HasAnyPart(column) : !new Cell(Row, column).IsMissing;
    }

    /// <summary>Has each stacked field read from its column of this number, from 0.</summary>
    public void ChoosePart(int part)
    {
        foreach (var stack in layout.Stacked)
        {
            _columns[stack.Field] = stack.Parts[part];
        }
    }

    public bool IsStacked => layout.Stacked.Count > 0;

    public bool IsMapped(Field field) => layout.Header.IsMapped(field);

    public bool OmitsKey(Field field) => layout.Table is JsonTable && this[field].Kind == CellKind.Absent;

    /// <summary>Notes a field's first problem only: a bad value is not also a missing one.</summary>
    public void Refuse(Field field, string message)
    {
        if (!Problems.Exists(problem => problem.Field == field.Name))
        {
            Problems.Add(this[field].Problem(message));
        }
    }

    /// <summary>Gives a cell that holds a single value.</summary>
    public bool TryGet(Field field, out Cell cell, bool allowDate = false, bool allowMissing = false)
    {
        cell = _columns.TryGetValue(field, out var column) ? new(Row, column) : default;
        if (KindFault(cell, allowDate) is { } fault)
        {
            Refuse(field, Text.Printable(fault));
            return false;
        }

        return allowMissing ? !cell.Text.IsEmpty : !cell.IsMissing;
    }

    /// <summary>NA is a name, like North America's, except where R has left it bare among quoted text.</summary>
    public Name? Name(Field field)
    {
        if (!TryGet(field, out var cell, allowMissing: true)
            || (layout.QuotesText && cell is { Kind: CellKind.Text, Text: "NA" }))
        {
            return null;
        }

        // The JSON number 7.0 names site 7, as it does over HTTP.
        var spelling = cell is { Kind: CellKind.Number, Text: [.. var whole, '.', '0'] } ? whole : cell.Text;
        if (!_names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(spelling, out var name))
        {
            var text = spelling.ToString();
            if (!Surveillance.Name.TryParse(text, out name, out var fault) || text.Contains('\uFFFD'))
            {
                Refuse(field, fault ?? $"{cell.Quoted} lost a letter when it was saved in the wrong encoding.");
                return null;
            }

            _names[text] = name;
        }

        return name;
    }

    /// <summary>The name that every row must have, if the file has this column.</summary>
    public Name? Study(Field field)
    {
        var study = Name(field);
        if (HasColumn(field) && study?.Spelling is null or "." or "..")
        {
            Refuse(field, Surveillance.Name.OfStudy(study?.Spelling).Refusal!.Problems[0].Message);
            return null;
        }

        return study;
    }

    /// <summary>Free text. NA is missing unless it is in quotes.</summary>
    public string? Prose(Field field) =>
        TryGet(field, out var cell, allowMissing: true) && (cell.Kind == CellKind.Quoted || !cell.IsMissing)
            ? cell.Text.ToString()
            : null;

    /// <summary>A required period, in its one spelling.</summary>
    public string? Period(Field field)
    {
        if (!TryGet(field, out var cell, allowDate: true))
        {
            Refuse(field, Surveillance.Period.Fault(null));
            return null;
        }

        var known = (cell.Kind == CellKind.Date ? _periodsOfDateCells : _periods).GetAlternateLookup<ReadOnlySpan<char>>();
        var shareable = cell.Kind is not (CellKind.Month or CellKind.Year);
        if (shareable && known.TryGetValue(cell.Text, out var period))
        {
            return period;
        }

        var (read, fault) = dates.ReadPeriod(cell);
        if (fault is not null)
        {
            Refuse(field, fault);
            return null;
        }

        period = $"{read}";
        period = _periods.GetValueOrDefault(period, period);
        known[shareable ? cell.Text : period] = period;
        return period;
    }

    public DateTimeOffset? Time(Field field)
    {
        if (!TryGet(field, out var cell, allowDate: true))
        {
            return null;
        }

        if (!cell.Text.SequenceEqual(_lastTime.Text))
        {
            _lastTime = (cell.Text.ToString(), dates.ReadTime(cell));
        }

        if (_lastTime.Time is null)
        {
            Refuse(field, $"{cell.Quoted} is not a time. {UtcTime.Fault}");
        }

        return _lastTime.Time;
    }

    public long? Count(Field field, long most = long.MaxValue)
    {
        if (Amount(field, Quantity.Count) is not { } count)
        {
            return null;
        }

        if (decimal.IsInteger(count) && count <= most)
        {
            return (long)count;
        }

        Refuse(field, $"{this[field].Quoted} is {(count > most ? "too large" : "not a whole number")}.");
        return null;
    }

    public decimal? Amount(Field field, Quantity quantity = Quantity.Amount)
    {
        if (!_columns.TryGetValue(field, out var column))
        {
            return null;
        }

        if (column.Combination == Combination.Added)
        {
            return Sum(column, quantity);
        }

        return TryGet(field, out var cell) ? Number(field, cell.Text, quantity) : null;
    }

    /// <summary>An amount that may be written as a fraction, such as 60/42.</summary>
    public double? Ratio(Field field)
    {
        if (!TryGet(field, out var cell) || cell.Text.IndexOf('/') is not (> 0 and var bar))
        {
            return ToDouble(Amount(field));
        }

        var above = Number(field, cell.Text[..bar].Trim());
        var below = Number(field, cell.Text[(bar + 1)..].Trim());
        if (below == 0)
        {
            Refuse(field, $"{cell.Quoted} divides by zero.");
        }

        return below > 0 ? ToDouble(above) / ToDouble(below) : null;
    }

    /// <summary>An amount that may be written as a percentage.</summary>
    public decimal? Share(Field field)
    {
        if (!TryGet(field, out var cell))
        {
            return null;
        }

        return cell.Text is [.. var percent, '%'] ? Number(field, percent.TrimEnd()) / 100 : Number(field, cell.Text);
    }

    /// <summary>Reads a field's cell, or a part of it, as a number that is not negative.</summary>
    public decimal? Number(Field field, ReadOnlySpan<char> text, Quantity quantity = Quantity.Amount)
    {
        var number = numbers.Read(this[field], text, quantity);
        if (number >= 0)
        {
            return number;
        }

        Refuse(field, $"{Text.Quote(text.ToString())} {(number < 0 ? "is negative." : NumberFault(text))}");
        return null;
    }

    public static double? ToDouble(decimal? number) => number is { } value ? Exact.ToDouble(value) : null;

    private static string? KindFault(Cell cell, bool allowDate) => cell switch
    {
        { Kind: CellKind.Error } => cell.Text.ToString(),
        { IsErrorText: true } => $"The cell holds the error {cell.Quoted}.",
        { Kind: CellKind.Json } => "Must be a single value, not a JSON array or object.",
        { IsDate: true } when !allowDate => $"The cell is a date, {cell.Text[..Math.Min(10, cell.Text.Length)]}. Spreadsheets "
            + "turn values such as 1-4 into dates: format the column as text, and enter it again.",
        _ => null,
    };

    private string NumberFault(ReadOnlySpan<char> text) => text switch
    {
        ['<' or '>' or '≤' or '≥' or '*', ..] => "is a suppressed value, which is never taken as zero.",
        _ when numbers.Mark.Given is { } mark && text.ContainsAny('.', ',') => $"is not a number under --decimal {mark.Word()}.",
        _ when double.TryParse(text, CultureInfo.InvariantCulture, out var large) && large > 1e28 => "is too large.",
        _ => "is not a number.",
    };

    private bool HasAnyPart(Column added) => added.Parts.Any(part => !new Cell(Row, part).IsMissing);

    /// <summary>Each part is read in the field's place, so that a problem names its own column.</summary>
    private decimal? Sum(Column added, Quantity quantity)
    {
        var field = added.Field;
        var isGiven = HasAnyPart(added);
        decimal? sum = 0;
        foreach (var part in added.Parts)
        {
            _columns[field] = part;
            var amount = quantity == Quantity.Count ? Count(field) : Amount(field, quantity);
            if (amount > Limits.Exposed)
            {
                Refuse(field, $"{this[field].Quoted} is too large.");
                amount = null;
            }
            else if (amount is null && isGiven)
            {
                Refuse(field, "A value is required in each column that is added. A missing one is never taken as zero.");
            }

            sum += amount;
        }

        _columns[field] = added;
        return sum;
    }
}
