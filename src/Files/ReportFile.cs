namespace Sequential.Files;

/// <summary>A file of reports. What depends on a study's design is checked later, by that study.</summary>
public static class ReportFile
{
    private const string Required = "A value is required. A missing one is never taken as zero.";

    private static readonly Field Study = Field.Guarded("study", "studies");
    private static readonly Field Period = new("period");
    private static readonly Field Site = Field.Guarded("site");
    private static readonly Field Stratum = Field.Guarded("stratum", "strata", "stratas");
    private static readonly Field Observed = new("observed");
    private static readonly Field Expected = new("expected");
    private static readonly Field Exposed = new("exposed");
    private static readonly Field Completeness = Field.Guarded("completeness", "complete", "datacompleteness");
    private static readonly Field Cases = new("cases");
    private static readonly Field Controls = new("controls");
    private static readonly Field Ratio = Field.Guarded(
        "ratio", "z", "zp", "zratio", "matchingratio", "matchratio", "controlratio", "windowratio", "controlspercase");
    private static readonly Field CaseProbability = Field.Guarded("caseProbability", "p", "p0", "prob", "probability");
    private static readonly Field ExtractedAt = Field.Guarded("extractedAt", "extractdate", "extractiondate");

    private static readonly TableReader<Report> Reader = new(
        new(
            [
                Study, Period, Site, Stratum, Observed, Expected, Exposed, Completeness, Cases, Controls, Ratio, CaseProbability,
                ExtractedAt,
            ],
            Missing,
            Applies,
            "Reports need period, and either observed with expected or exposed, or cases with controls.")
        {
            Alternatives = [Ratio, CaseProbability],
        },
        ReadRow,
        (rows, dates) =>
            ReportChecks.Run(rows, dates, Lacks(rows, Cases, Ratio, CaseProbability), Lacks(rows, Observed, Completeness)));

    /// <summary>Reads a whole file from the start of a seekable stream, which stays open.</summary>
    public static Outcome<ParsedFile<Report>> Read(Stream stream, ReadOptions options, CancellationToken cancellation) =>
        Reader.Read(stream, options, cancellation);

    private static bool Lacks(RowSet<Report> rows, Field beside, params Field[] any) => rows.Layout.Columns.ContainsKey(beside)
        && !Array.Exists(any, field => rows.Layout.Columns.ContainsKey(field) || rows.Layout.Header.IsMapped(field));

    private static bool IsPoisson(Predicate<Field> has) => has(Observed) && (has(Expected) || has(Exposed));

    private static bool IsBinomial(Predicate<Field> has) => has(Cases) && has(Controls);

    private static IEnumerable<Field> Missing(Predicate<Field> has)
    {
        Field[] needed = IsPoisson(has) || IsBinomial(has) ? [Period]
            : has(Controls) || (has(Cases) && !has(Observed) && !has(Expected) && !has(Exposed)) ? [Period, Cases, Controls]
            : [Period, Observed, has(Exposed) ? Exposed : Expected];
        return needed.Where(field => !has(field));
    }

    // Without cases and controls, a column named ratio is somebody's observed over expected.
    private static bool Applies(Field field, Predicate<Field> has) =>
        field == Cases || field == Controls || field == Ratio || field == CaseProbability ? IsBinomial(has)
        : field == Observed || field == Expected || field == Exposed || field == Completeness ? IsPoisson(has) || !IsBinomial(has)
        : true;

    private static KeyedRow<Report> ReadRow(RowCells cells)
    {
        var key = new RowKey(cells.Study(Study), cells.Name(Site), cells.Name(Stratum), cells.Period(Period));
        var hasKey = cells.Problems.Count == 0;
        var report = new Report
        {
            Period = key.Period,
            Site = key.Site?.Spelling,
            Stratum = key.Stratum?.Spelling,
            Observed = cells.Count(Observed),
            Expected = cells.Amount(Expected, Quantity.Expected),
            Exposed = cells.Amount(Exposed),
            Completeness = cells.Share(Completeness),
            Cases = cells.Count(Cases),
            Controls = cells.Count(Controls),
            Ratio = RowCells.ToDouble(cells.Amount(Ratio) ?? RatioOf(cells.Share(CaseProbability), cells)),
            ExtractedAt = cells.Time(ExtractedAt),
        };
        if (!cells.HasColumn(Observed) || (!cells.IsGiven(Observed) && (cells.IsGiven(Cases) || cells.IsGiven(Controls))))
        {
            CheckBinomial(cells, report);
        }
        else
        {
            CheckPoisson(cells, report);
        }

        return new(hasKey ? key : null, report) { Part = report.Ratio };
    }

    private static decimal? RatioOf(decimal? probability, RowCells cells)
    {
        var fits = probability is > 1e-9m and < 1;
        RefuseIf(cells, probability is not null && !fits, CaseProbability, "Must be above 0 and below 1.");
        return fits ? (1 - probability) / probability : null;
    }

    private static void CheckBinomial(RowCells cells, Report report)
    {
        RefuseIf(cells, report.Cases is null, Cases, Required);
        RefuseIf(cells, report.Controls is null, Controls, Required);
        RefuseOtherKind(cells, "cases and controls", Expected, Exposed, Completeness);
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
    }

    private static void CheckPoisson(RowCells cells, Report report)
    {
        RefuseIf(cells, report.Observed is null, Observed, Required);
        RefuseOtherKind(cells, "observed", Cases, Controls, Ratio, CaseProbability);
        if (!cells.IsGiven(Exposed))
        {
            RefuseIf(cells, report.Expected is null, cells.HasColumn(Expected) ? Expected : Exposed, Required);
            RefuseOtherKind(cells, "no exposed", Completeness);
            return;
        }

        RefuseOtherKind(cells, "exposed", Expected);
        RefuseIf(cells, report.Completeness > 1, Completeness, "Must be from 0 to 1, or a percentage such as 85%.");

        // Unknown is not complete: taking it as 1 would overstate the expected count. Only JSON can leave a key out on purpose.
        if (report.Completeness is null && cells.HasColumn(Completeness) && !cells.OmitsKey(Completeness))
        {
            cells.Refuse(Completeness, "A value is required beside exposed. Write 1 if the data are complete.");
        }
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
