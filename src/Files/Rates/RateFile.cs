namespace Sequential.Files;

/// <summary>A table of baseline rates as they are published, by outcome and stratum.</summary>
public static class RateFile
{
    private const int StrataNamed = 5;

    private static readonly Field Study = new("study");
    private static readonly Field Outcome = Field.Guarded("outcome", "aesi", "event", "adverseevent");
    private static readonly Field Stratum = Field.Guarded("stratum", "strata", "agegroup", "age");
    private static readonly Field Rate = new("rate");
    private static readonly Field Unit = Field.Guarded("rateUnit", "unit", "units", "per");
    private static readonly Field Events = new("events");
    private static readonly Field PersonYears = new("personYears");
    private static readonly Field PersonDays = new("personDays");

    private static readonly Schema Schema = new(
        [Study, Outcome, Stratum, Rate, Unit, Events, PersonYears, PersonDays],
        Missing,
        (field, has) => !has(Rate) || (field != Events && field != PersonYears && field != PersonDays),
        "Rates need rate, or a column for each age, or events with person_years or person_days.")
    {
        Labels = Stratum,
        Wide = new(Rate, PrintedRate.IsAgeBand, IsLong: has => has(Events) || has(PersonYears) || has(PersonDays)),
        RepeatsLabels = true,
    };

    /// <summary>Reads a whole file, of which every row must be good.</summary>
    public static Outcome<ParsedFile<PublishedRate>> Read(Stream stream, ReadOptions options, CancellationToken cancellation)
    {
        UnitHeading? heading = null;
        var reader = new TableReader<PublishedRate>(Schema, ReadRow, (rows, _) =>
        {
            Check(rows);
            heading = HeadingOf(rows);
        });
        var read = reader.Read(stream, options, cancellation).WithFlagsOf("rates");
        if (read.Value?.Problems is [_, ..] problems)
        {
            return Refusal.Invalid(problems);
        }

        return read.Select(file => file with
        {
            Rows = [.. file.Rows.Select(row => row with { Value = row.Value with { Heading = heading } })],
        });
    }

    /// <summary>The header comes first. A title or a footnote may speak of something else, and can be overruled.</summary>
    private static UnitHeading? HeadingOf(RowSet<PublishedRate> rows)
    {
        if (!rows.Layout.Columns.TryGetValue(Rate, out var column))
        {
            return null;
        }

        var prose = rows.Concerns.Runs(DataCheck.Columns) ? rows.Layout.Titles.Concat(rows.Footnotes) : [];
        return UnitSpelling.InHeader(column.Header) ?? prose.Select(UnitSpelling.InTitle).FirstOrDefault(one => one is not null);
    }

    private static IEnumerable<Field> Missing(Predicate<Field> has)
    {
        var hasTime = has(PersonYears) || has(PersonDays);
        if (has(Rate) || (has(Events) && hasTime))
        {
            return [];
        }

        return hasTime ? [Events] : [Rate];
    }

    private static KeyedRow<PublishedRate> ReadRow(RowCells cells)
    {
        var key = new RowKey(cells.Name(Study) ?? cells.Name(Outcome), Stratum: cells.Name(Stratum));
        if (key.Study is null && (cells.HasColumn(Study) || cells.HasColumn(Outcome)))
        {
            cells.Refuse(cells.HasColumn(Outcome) ? Outcome : Study, "A value is required in every row.");
        }

        var none = new PublishedRate(new() { Stratum = key.Stratum?.Spelling, Rate = 0 }, UnitOf(cells)?.ToString());
        var read = cells.HasColumn(Rate) ? Printed(none, cells) : Counted(none, cells);
        return new(key, read.Rate.Rate > 0 ? read : read with { Fault = read.Fault ?? "is 0" });
    }

    private static RateUnit? UnitOf(RowCells cells)
    {
        var text = cells.Prose(Unit);
        var unit = RateUnit.Parse(text);
        if (text is not null && unit is null)
        {
            cells.Refuse(Unit, RateUnit.Fault);
        }

        return unit;
    }

    private static PublishedRate Printed(PublishedRate none, RowCells cells)
    {
        if (PrintedRate.Absence(cells[Rate]) is { } absence)
        {
            return none with { Fault = absence };
        }

        if (!cells.TryGet(Rate, out var cell))
        {
            return none;
        }

        var rate = cells.Number(Rate, PrintedRate.WithoutInterval(cell.Text.ToString()));
        return none with { Rate = none.Rate with { Rate = rate ?? 0 } };
    }

    private static PublishedRate Counted(PublishedRate none, RowCells cells)
    {
        var time = cells.HasColumn(PersonDays) ? PersonDays : PersonYears;
        if ((PrintedRate.Absence(cells[Events]) ?? PrintedRate.Absence(cells[time])) is { } absence)
        {
            return none with { Fault = absence };
        }

        var events = cells.Count(Events, Limits.Count) ?? 0;
        var amount = cells.Amount(time) ?? 0;
        if (amount > Limits.Exposed || (events > 0 && amount < 0.001m))
        {
            cells.Refuse(time, "Events need person-time above 0, and at most 1,000,000,000,000,000.");
            return none;
        }

        var days = time == PersonDays ? amount : amount * RateUnit.DaysInYear;
        var rate = events == 0 ? 0 : PublishedRate.RateOf(events, days, PublishedRate.CountedUnit);
        return none with { Rate = none.Rate with { Rate = rate }, Events = events, PersonDays = days };
    }

    private static void Check(RowSet<PublishedRate> rows)
    {
        Collisions.Check(rows, Stratum.Name);
        var faulty = rows.Rows.Where(row => row.Value?.Fault is not null).ToList();
        if (faulty is not [var first, ..])
        {
            return;
        }

        // Counts of no events are still a table, which can be added to other sites' counts.
        if (faulty.Count == rows.Rows.Count && first.Value?.Events is null)
        {
            var fault = $"A rate above 0 is required, and this {first.Value?.Fault}.";
            rows.Problems.Add(rows.Layout.At(Rate.Name, first.Line, fault));
            return;
        }

        var named = string.Join("; ", faulty.Take(StrataNamed).Select(Describe)) + (faulty.Count > StrataNamed ? "; …" : "");
        rows.Notes.Add($"Left out {Wording.Count(faulty.Count, "rate")}, so a report that needs one is refused: {named}.");

        static string Describe(KeyedRow<PublishedRate> row)
        {
            Name?[] names = [row.Key?.Study, row.Key?.Stratum];
            return $"{Listing.Of(names.OfType<Name>().Select(name => name.Spelling))} on line {row.Line} {row.Value?.Fault}";
        }
    }
}
