namespace Sequential.Counting;

/// <summary>Finds each column among a table's headers, under its own name or the one that <c>--column</c> gives.</summary>
internal sealed class HeaderMap
{
    private readonly Dictionary<(string Table, string Column), string> _mapped = [];

    public HeaderMap(IReadOnlyList<TableShape> tables, IEnumerable<string> mappings)
    {
        // A mapping for one table comes later, and so wins over one for all.
        foreach (var mapping in mappings.OrderBy(mapping => mapping.Split('=')[0].Contains('.')))
        {
            if (mapping.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var header])
            {
                throw Refuse(mapping, "must be a column, an equals sign and the table's header, as in events.date=admitted");
            }

            var named = (
                from table in tables
                from column in table.Columns
                where IsSame(name, column.Headers[0]) || table.Names.Any(spelt => IsSame(name, $"{spelt}.{column.Headers[0]}"))
                select (table.Name, column.Name)).ToList();
            if (named.Count == 0)
            {
                var known = tables.SelectMany(table => table.Columns.Select(column => $"{table.Name}.{column.Headers[0]}"));
                throw Refuse(mapping, $"must start with one of these, with or without its table: {string.Join(", ", known)}");
            }

            named.ForEach(column => _mapped[column] = header);
        }
    }

    /// <summary>Whether a header is that of one of the table's columns.</summary>
    public bool IsWanted(TableShape table, string header) =>
        table.Columns.Any(column => HeadersOf(table, column).Any(wanted => IsSame(wanted, header)));

    /// <summary>The position of each column that is there.</summary>
    /// <param name="table">The columns to find.</param>
    /// <param name="headers">The headers that there are.</param>
    /// <param name="place">The file or the table, for messages.</param>
    public Dictionary<ColumnShape, int> Find(TableShape table, IReadOnlyList<string> headers, string place)
    {
        Dictionary<ColumnShape, int> found = [];
        List<string> missing = [];
        foreach (var column in table.Columns)
        {
            var wanted = HeadersOf(table, column);
            var positions = wanted.Select(header => PositionsOf(header, headers)).FirstOrDefault(some => some.Count > 0) ?? [];
            if (positions.Count > 1)
            {
                throw new CountRefusedException(place, $"Several columns are headed {Text.Quote(headers[positions[0]])}.");
            }

            if (positions.Count == 1)
            {
                found[column] = positions[0];
            }
            else if (column.IsRequired || (wanted.Count > 0 && _mapped.ContainsKey((table.Name, column.Name))))
            {
                missing.Add(Text.Quote(wanted.Count > 0 ? wanted[0] : column.Headers[0]));
            }
        }

        if (table.OneOf.Count > 0 && !found.Keys.Any(column => table.OneOf.Contains(column.Name)))
        {
            missing.Add(string.Join(" or ", table.OneOf.Select(Text.Quote)));
        }

        if (missing.Count > 0)
        {
            // The headers that there are go unquoted, since a file without any has a patient in its first row.
            throw new CountRefusedException(
                place,
                $"No column is headed {string.Join(", ", missing)}. If it has another header, "
                + $"give --column {table.Name}.COLUMN=HEADER.");
        }

        RefuseIdentifyingTraits(found, place);
        return found;
    }

    private static void RefuseIdentifyingTraits(Dictionary<ColumnShape, int> found, string place)
    {
        var identifying = found.Where(one => one.Key.Kind == ColumnKind.Id || one.Key.IsDate).Select(one => one.Value);
        var traits = found.Keys.Where(column => column.Kind == ColumnKind.Trait);
        if (traits.FirstOrDefault(column => identifying.Contains(found[column])) is { } trait)
        {
            throw new CountRefusedException(
                place, $"{Text.Quote(trait.Headers[0])} cannot be a stratum, since its values would then leave the site.");
        }
    }

    // The exact spelling wins, so that --column can choose between "Date" and "date".
    private static List<int> PositionsOf(string wanted, IReadOnlyList<string> headers)
    {
        var alike = Enumerable.Range(0, headers.Count).Where(index => IsSame(headers[index], wanted)).ToList();
        var exact = alike.FindAll(index => headers[index] == wanted);
        return exact.Count > 0 ? exact : alike;
    }

    private static bool IsSame(string one, string other) => PlainTable.KeyOf(one) == PlainTable.KeyOf(other);

    private static CountRefusedException Refuse(string mapping, string fault) =>
        new("--column", $"{Text.Quote(mapping)} {fault}.");

    private IReadOnlyList<string> HeadersOf(TableShape table, ColumnShape column) =>
        _mapped.GetValueOrDefault((table.Name, column.Name)) switch
        {
            null => column.Headers,
            "" => [],
            var header => [header],
        };
}
