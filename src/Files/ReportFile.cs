namespace Sequential.Files;

/// <summary>A file of reports. What depends on a study's design is checked later, by that study.</summary>
public static class ReportFile
{
    internal const string Required = "A value is required. A missing one is never taken as zero.";

    private static readonly Dictionary<ReportColumn, Field> Fields = ReportColumns.All.ToDictionary(column => column, Field.Of);

    private static readonly Field Study = Fields[ReportColumns.Study];
    private static readonly Field Period = Fields[ReportColumns.Period];
    private static readonly Field Site = Fields[ReportColumns.Site];
    private static readonly Field Stratum = Fields[ReportColumns.Stratum];
    private static readonly Field Observed = Fields[ReportColumns.Observed];
    private static readonly Field Expected = Fields[ReportColumns.Expected];
    private static readonly Field Exposed = Fields[ReportColumns.Exposed];
    private static readonly Field Doses = Fields[ReportColumns.Doses];
    private static readonly Field PersonDays = Fields[ReportColumns.PersonDays];
    private static readonly Field PersonYears = Fields[ReportColumns.PersonYears];
    private static readonly Field ControlExposed = Fields[ReportColumns.ControlExposed];
    private static readonly Field Completeness = Fields[ReportColumns.Completeness];
    private static readonly Field Cases = Fields[ReportColumns.Cases];
    private static readonly Field Controls = Fields[ReportColumns.Controls];
    private static readonly Field Ratio = Fields[ReportColumns.Ratio];
    private static readonly Field CaseProbability = Fields[ReportColumns.CaseProbability];
    private static readonly Field ExtractedAt = Fields[ReportColumns.ExtractedAt];

    /// <summary>What a Poisson report's expected count can come from.</summary>
    private static readonly Field[] Measures = [Expected, Exposed, Doses, PersonDays, PersonYears];

    private static readonly Schema Columns = new(
        [.. ReportColumns.All.Select(FieldOf)],
        Missing,
        Applies,
        "Reports need period, and either observed with expected, doses or person-time, or cases with controls.")
    {
        Alternatives = [Ratio, CaseProbability],
        Labels = Stratum,
        Advice =
        {
            [Period] = " Columns can be joined, as in --column period=year+week. If the file is all one period, give --period.",
        },
    };

    /// <summary>Reads a whole file from the start of a seekable stream, which stays open.</summary>
    public static Outcome<ParsedFile<Report>> Read(Stream stream, ReadOptions options, CancellationToken cancellation) =>
        Read(Columns, cells => cells.Study(Study), stream, options, cancellation);

    /// <summary>The same for a protocol's file, whose rows may select their studies by product, dose and outcome.</summary>
    public static Outcome<ParsedFile<Report>> Read(
        Stream stream, ReadOptions options, FindStudy find, CancellationToken cancellation)
    {
        var selection = new StudySelection(Study, find);
        var columns = Columns with { Fields = [.. Columns.Fields, .. StudySelection.Fields] };
        return Read(columns, cells => selection.Read(cells, GivesControls(cells)), stream, options, cancellation);
    }

    /// <summary>The same for an analysis that stores nothing, where a file that shows no sign of periods is one look.</summary>
    public static Outcome<ParsedFile<Report>> ReadForAnalysis(Stream stream, ReadOptions options, CancellationToken cancellation)
    {
        var read = Read(stream, options, cancellation);
        if (options.Period is not null || read.Refusal?.Problems is not [{ Field: "period", Column: null }])
        {
            return read;
        }

        var asOne = Read(stream, options with { Period = "1" }, cancellation);
        if (asOne.IsRefused)
        {
            return read;
        }

        var file = asOne.Value;
        var rowsCollide = file.Problems.Any(problem => problem.Field == Period.Name);
        if (rowsCollide || file.PassedOver.Columns.Any(SaysWhen))
        {
            return read;
        }

        const string Note = "The file has no period column, so all of it is one look, in period 1.";
        return file with { PassedOver = file.PassedOver with { Notes = [.. file.PassedOver.Notes, Note] } };
    }

    internal static Field FieldOf(ReportColumn column) => Fields[column];

    /// <summary>The ratio of a binomial row, if it has its own.</summary>
    internal static double? PartOf(RowCells cells) =>
        cells.IsGiven(Cases) && cells.IsGiven(Controls) ? PartOf(WithCases(new(), cells)) : null;

    /// <summary>It is 0 for a set with an empty arm.</summary>
    private static double? PartOf(Report report) => report is { Cases: not null, Exposed: 0 }
        ? 0
        : report.Ratio ?? RowCells.ToDouble(report.ControlExposed) / RowCells.ToDouble(report.Exposed);

    private static bool SaysWhen(string header) =>
        Period.IsNearly(Field.KeyOf(header)) || Vocabulary.WordsOf(header).Overlaps(Vocabulary.Time);

    private static Outcome<ParsedFile<Report>> Read(
        Schema columns, Func<RowCells, Name?> studyOf, Stream stream, ReadOptions options, CancellationToken cancellation)
    {
        if (options.Period is null)
        {
            return ReadRows(columns, cells => cells.Period(Period));
        }

        if (!Surveillance.Period.TryParse(options.Period, out var period))
        {
            return Refusal.Invalid(Period.Name, $"--period: {Surveillance.Period.Fault(options.Period)}");
        }

        var spelling = period.ToString();
        var read = ReadRows(columns with { Missing = has => Missing(has).Except([Period]) }, _ => spelling);
        if (read.Value?.Headers.GetValueOrDefault(Period.Name) is { } header)
        {
            return Refusal.Invalid(Period.Name, $"Column {Text.Quote(header)} has the periods, so --period does not apply.");
        }

        return read;

        Outcome<ParsedFile<Report>> ReadRows(Schema schema, Func<RowCells, string?> periodOf) =>
            new TableReader<Report>(schema, cells => ReadRow(cells, studyOf(cells), periodOf(cells)), Check)
                .Read(stream, options, cancellation);
    }

    private static void Check(RowSet<Report> rows, Dates dates)
    {
        rows.NoteIfUnread(Doses, report => report.Doses);
        rows.NoteIfUnread(PersonDays, report => report.PersonDays);
        rows.NoteIfUnread(PersonYears, report => report.PersonYears);
        rows.NoteIfUnread(ControlExposed, report => report.ControlExposed);
        rows.NoteIfUnread(Exposed, report => report.Exposed);
        ReportChecks.Run(
            rows, dates, Lacks(rows, Cases, Ratio, CaseProbability, ControlExposed), Lacks(rows, Observed, Completeness));
    }

    private static bool Lacks(RowSet<Report> rows, Field beside, params Field[] any) => rows.Layout.Columns.ContainsKey(beside)
        && !Array.Exists(any, field => rows.Layout.Columns.ContainsKey(field) || rows.Layout.Header.IsMapped(field));

    private static bool IsPoisson(Predicate<Field> has) => has(Observed) && Array.Exists(Measures, has);

    private static bool IsBinomial(Predicate<Field> has) => has(Cases) && has(Controls);

    private static IEnumerable<Field> Missing(Predicate<Field> has) => Needed(has).Where(field => !has(field));

    private static Field[] Needed(Predicate<Field> has)
    {
        if (IsPoisson(has) || IsBinomial(has))
        {
            return [Period];
        }

        var seemsBinomial = has(Controls) || (has(Cases) && !has(Observed) && !has(Expected) && !has(Exposed));
        return seemsBinomial ? [Period, Cases, Controls] : [Period, Observed, Array.Find(Measures, has) ?? Expected];
    }

    private static bool Applies(Field field, Predicate<Field> has)
    {
        // Without cases and controls, a column named ratio is somebody's observed over expected.
        if (field == Cases || field == Controls || field == Ratio || field == CaseProbability)
        {
            return IsBinomial(has);
        }

        if (field == ControlExposed)
        {
            return IsBinomial(has) && has(Exposed);
        }

        if (field == Doses || (field == Exposed && has(ControlExposed)))
        {
            return true;
        }

        var isOfPoisson = field == Observed || field == Completeness || Measures.Contains(field);
        return !isOfPoisson || IsPoisson(has) || !IsBinomial(has);
    }

    private static KeyedRow<Report> ReadRow(RowCells cells, Name? study, string? period)
    {
        var key = new RowKey(study, cells.Name(Site), cells.Name(Stratum), period);
        var hasKey = cells.Problems.Count == 0;
        var report = new Report
        {
            Period = key.Period,
            Site = key.Site?.Spelling,
            Stratum = key.Stratum?.Spelling,
            ExtractedAt = cells.Time(ExtractedAt),
        };
        report = GivesControls(cells) ? WithCases(report, cells) : WithObserved(report, cells);
        return new(hasKey ? key : null, report)
        {
            Part = PartOf(report),
            Extraction = report.ExtractedAt?.UtcTicks ?? 0,
        };
    }

    private static bool GivesControls(RowCells cells) =>
        !cells.HasColumn(Observed) || (!cells.IsGiven(Observed) && (cells.IsGiven(Cases) || cells.IsGiven(Controls)));

    private static decimal? RatioOf(decimal? probability, RowCells cells)
    {
        var fits = probability is > 1e-9m and < 1;
        RefuseIf(cells, probability is not null && !fits, CaseProbability, "Must be above 0 and below 1.");
        return fits ? (1 - probability) / probability : null;
    }

    private static Report WithRatio(Report report, RowCells cells)
    {
        // Controls per case are infinite where nobody is exposed.
        if (cells[Ratio].Text is "Inf" or "inf" or "Infinity" or "∞")
        {
            return report with { Exposed = 0, ControlExposed = 1 };
        }

        report = report with { Ratio = cells.Ratio(Ratio) ?? RowCells.ToDouble(RatioOf(cells.Share(CaseProbability), cells)) };
        var isByArms = cells.HasColumn(ControlExposed) && !cells.IsGiven(Ratio) && !cells.IsGiven(CaseProbability);
        return isByArms ? report with { Exposed = cells.Amount(Exposed), ControlExposed = cells.Amount(ControlExposed) } : report;
    }

    private static Report WithCases(Report report, RowCells cells)
    {
        report = WithRatio(report with { Cases = cells.Count(Cases), Controls = cells.Count(Controls) }, cells) with
        {
            Doses = cells.IsMapped(Doses) ? cells.Amount(Doses) : null,
        };
        RefuseIf(cells, report.Cases is null, Cases, Required);
        RefuseIf(cells, report.Controls is null, Controls, Required);
        RefuseOtherKind(cells, "cases and controls", Expected, Completeness);
        RefuseOtherKind(cells, "cases and controls", cells.HasColumn(ControlExposed) ? [] : [Exposed]);
        if (cells.IsGiven(Ratio))
        {
            RefuseOtherKind(cells, "a ratio", CaseProbability);
        }

        // A blank asks for the design's ratio. NaN is a division that failed.
        foreach (var field in (ReadOnlySpan<Field>)[Ratio, CaseProbability])
        {
            if (cells.HasColumn(field) && cells[field].Text.Equals("NaN", StringComparison.OrdinalIgnoreCase)
                && !cells.Allow.Contains(DataCheck.Columns))
            {
                cells.Refuse(
                    field,
                    "NaN is not a number. Give the ratio, or leave the cell blank for the design's, as --allow columns does.");
            }
        }

        return report;
    }

    private static Report WithObserved(Report report, RowCells cells)
    {
        // Beside expected or exposed, doses and person-time are somebody's working, unless --column names them.
        var isSettled = cells.IsGiven(Expected) || cells.IsGiven(Exposed);
        report = report with
        {
            Observed = cells.Count(Observed),
            Expected = cells.Amount(Expected, Quantity.Expected),
            Exposed = cells.Amount(Exposed),
            Doses = Measure(Doses),
            PersonDays = Measure(PersonDays),
            PersonYears = Measure(PersonYears),
            Completeness = cells.Share(Completeness),
        };
        RefuseIf(cells, report.Observed is null, Observed, Required);
        RefuseOtherKind(cells, "observed", Cases, Controls, Ratio, CaseProbability);
        RefuseOtherKind(cells, "exposed", cells.IsGiven(Exposed) ? [Expected] : []);
        RefuseIf(cells, report.Completeness > 1, Completeness, "Must be from 0 to 1, or a percentage such as 85%.");
        if ((report.Expected ?? report.Exposed ?? report.Doses ?? report.PersonDays ?? report.PersonYears) is null)
        {
            cells.Refuse(Array.Find(Measures, cells.IsGiven) ?? Array.Find(Measures, cells.HasColumn) ?? Expected, Required);
        }

        // Unknown is not complete: taking it as 1 would overstate the expected count. Only JSON can leave a key out on purpose.
        else if (report is { Expected: null, Completeness: null } && cells.HasColumn(Completeness)
            && !cells.OmitsKey(Completeness))
        {
            cells.Refuse(Completeness, "A value is required beside exposed. Write 1 if the data are complete.");
        }

        return report;

        decimal? Measure(Field field) => !isSettled || cells.IsMapped(field) ? cells.Amount(field) : null;
    }

    private static void RefuseOtherKind(RowCells cells, string kind, params ReadOnlySpan<Field> fields)
    {
        foreach (var field in fields)
        {
            if (cells.IsGiven(field))
            {
                cells.Refuse(field, $"Must be blank in a row that gives {kind}. --column {field.Header}= leaves it out.");
            }
        }
    }

    private static void RefuseIf(RowCells cells, bool wrong, Field field, string message)
    {
        if (wrong)
        {
            cells.Refuse(field, message);
        }
    }
}
