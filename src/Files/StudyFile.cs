using System.Text.Json;
using Sequential.Statistics;

namespace Sequential.Files;

/// <summary>A file of studies. Whether a design holds together is checked later, as for one sent by HTTP.</summary>
public static class StudyFile
{
    private static readonly Field Study = new("study");
    private static readonly Field Title = new("title");
    private static readonly Field Product = new("product");
    private static readonly Field Outcome = new("outcome");
    private static readonly Field Family = new("family");
    private static readonly Field NegativeControl = Field.Guarded("negativeControl", "isnegativecontrol", "negcontrol");
    private static readonly Field Sites = Field.Guarded("sites", "sitelist");
    private static readonly Field BaselineRates = Field.Guarded("baselineRates", "baseline", "backgroundrate");
    private static readonly Field Limit = new("limit");
    private static readonly Field MinEvents = Field.Guarded("minEvents", "m", "minimumevents", "mincases");
    private static readonly Field Delay = Field.Guarded("delay", "d", "delayedstart");
    private static readonly Field Alpha = Field.Guarded("alpha", "alfa", "α", "significance", "significancelevel");
    private static readonly Field NullRr = Field.Guarded("nullRr", "r0", "rr0", "rrnull", "nullrelativerisk");
    private static readonly Field Model = Field.Guarded("model");
    private static readonly Field Boundary = Field.Guarded("boundary", "boundaries");
    private static readonly Field Rho = Field.Guarded("rho", "ρ");
    private static readonly Field Ratio = Field.Guarded("ratio", "z", "matchingratio");
    private static readonly Field GroupSizes = Field.Guarded("groupSizes");
    private static readonly Field HistoricalEvents = Field.Guarded("historicalEvents", "historicalcases");
    private static readonly Field Dispersion = Field.Guarded("dispersion", "overdispersion", "phi", "φ");
    private static readonly Field History = new("history");
    private static readonly Field EventLimit = Field.Guarded("eventLimit");
    private static readonly Field Spending = new("spending");
    private static readonly Field SpendingTable = Field.Guarded("spendingTable");
    private static readonly Field Tails = new("tails");
    private static readonly Field LowerAlpha = Field.Guarded("lowerAlpha");
    private static readonly Field Thresholds = new("thresholds");
    private static readonly Field LowerThresholds = Field.Guarded("lowerThresholds");
    private static readonly Field RateUnit = Field.Guarded("rateUnit");
    private static readonly Field RiskWindow = new("riskWindow");
    private static readonly Field ReportingDelay = Field.Guarded("reportingDelay");

    /// <summary>Any of these says where a study ends.</summary>
    private static readonly Field[] Ends = [Limit, EventLimit, Thresholds, LowerThresholds];

    private static readonly TableReader<Registration> Reader = new(
        new(
            [
                Study, Title, Product, Outcome, Family, NegativeControl, Sites, BaselineRates,
                Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents, Dispersion,
                History, EventLimit, Spending, SpendingTable, Tails, LowerAlpha, Thresholds, LowerThresholds,
                RateUnit, RiskWindow, ReportingDelay,
            ],
            has => new[] { Study, Array.Find(Ends, has) ?? Limit }.Where(field => !has(field)),
            (_, _) => true,
            "Studies need study and limit."),
        ReadRow,
        (rows, _) =>
        {
            Collisions.Check(rows, Study.Name);
            TotalRows.CheckStudies(rows);
        });

    /// <summary>Reads a whole file from the start of a seekable stream, which stays open.</summary>
    public static Outcome<ParsedFile<Registration>> Read(Stream stream, ReadOptions options, CancellationToken cancellation) =>
        Reader.Read(stream, options, cancellation);

    /// <summary>A row as a line of a studies file in JSON Lines.</summary>
    public static string ToJson(Row<Registration> row)
    {
        var (study, design) = (row.Value, row.Value.Design ?? new());
        var cells = new Dictionary<string, object?>
        {
            [Study.Name] = row.Study,
            [Title.Name] = study.Title,
            [Product.Name] = study.Product,
            [Outcome.Name] = study.Outcome,
            [Family.Name] = study.Family,
            [NegativeControl.Name] = study.NegativeControl,
            [Sites.Name] = study.Sites,
            [BaselineRates.Name] = study.BaselineRates,
            [RateUnit.Name] = study.RateUnit,
            [RiskWindow.Name] = study.RiskWindow,
            [ReportingDelay.Name] = study.ReportingDelay,
        };
        Array.ForEach(design.Fields(), field => cells[field.Name] = field.Value);
        cells[GroupSizes.Name] = design.GroupSizes;
        return JsonSerializer.Serialize(cells.Where(cell => cell.Value is not null).ToDictionary(), SequentialJson.Options);
    }

    private static KeyedRow<Registration> ReadRow(RowCells cells)
    {
        var study = cells.Study(Study);
        var registration = new Registration
        {
            Title = cells.Prose(Title),
            Product = cells.Prose(Product),
            Outcome = cells.Prose(Outcome),
            Family = cells.Name(Family)?.Spelling,
            NegativeControl = Truth(cells, NegativeControl),
            Sites = ListCells.Names(cells, Sites),
            BaselineRates = ListCells.Rates(cells, BaselineRates),
            RateUnit = cells.Prose(RateUnit),
            RiskWindow = cells.Prose(RiskWindow),
            ReportingDelay = Pairs(cells, ReportingDelay),
            Design = new()
            {
                Limit = RowCells.ToDouble(cells.Amount(Limit)),
                MinEvents = (int?)cells.Count(MinEvents, int.MaxValue),
                Delay = RowCells.ToDouble(cells.Amount(Delay)),
                Alpha = RowCells.ToDouble(cells.Share(Alpha)),
                NullRr = RowCells.ToDouble(cells.Amount(NullRr)),
                Model = Word<Model>(cells, Model),
                Boundary = Word<Boundary>(cells, Boundary),
                Rho = RowCells.ToDouble(cells.Amount(Rho)),
                Ratio = cells.Ratio(Ratio),
                GroupSizes = ListCells.Sizes(cells, GroupSizes),
                HistoricalEvents = (int?)cells.Count(HistoricalEvents, int.MaxValue),
                Dispersion = RowCells.ToDouble(cells.Amount(Dispersion)),
                History = HistoryOf(cells),
                EventLimit = (int?)cells.Count(EventLimit, int.MaxValue),
                Spending = Word<Spending>(cells, Spending),
                SpendingTable =
                    Parsed(cells, SpendingTable, Pairs(cells, SpendingTable), DesignText.Table, DesignText.TableFault),
                Tails = Word<Tails>(cells, Tails),
                LowerAlpha = RowCells.ToDouble(cells.Share(LowerAlpha)),
                Thresholds = Counts(cells, Thresholds),
                LowerThresholds = Counts(cells, LowerThresholds),
            },
        };
        if (!Array.Exists(Ends, cells.IsGiven))
        {
            cells.Refuse(Limit, "A limit is required.");
        }

        return new(study is null ? null : new RowKey(study), registration);
    }

    /// <summary>Pairs such as <c>0=0,2; 14=1</c>, in the file's own way of writing numbers, as text with points.</summary>
    private static string? Pairs(RowCells cells, Field field) => ListCells.Rates(cells, field) is { } pairs
        ? string.Join("; ", pairs.Select(pair => FormattableString.Invariant($"{pair.Stratum?.Replace(',', '.')}={pair.Rate}")))
        : null;

    private static IReadOnlyList<long?>? Counts(RowCells cells, Field field) => Parsed(
        cells, field, cells[field].Kind == CellKind.Json ? cells[field].Text.ToString() : cells.Prose(field),
        DesignText.Thresholds, DesignText.ThresholdsFault);

    private static T? Parsed<T>(RowCells cells, Field field, string? text, Func<string, T?> parse, string fault)
        where T : class
    {
        var value = text is null ? null : parse(text);
        if (text is not null && value is null)
        {
            cells.Refuse(field, $"{fault} {IfOther(field)}");
        }

        return value;
    }

    // Only the conditional model has a history, so in other rows the column may be a user's own notes.
    private static History? HistoryOf(RowCells cells) =>
        cells.IsGiven(HistoricalEvents) ? Word<History>(cells, History) : Words.Parse<History>(cells[History].Text.ToString());

    private static bool? Truth(RowCells cells, Field field)
    {
        if (!cells.TryGet(field, out var cell))
        {
            return null;
        }

        var truth = Truths.Parse(cell.Text.ToString());
        if (truth is null)
        {
            cells.Refuse(field, $"{cell.Quoted} is neither true nor false.");
        }

        return truth;
    }

    private static string IfOther(Field field) => $"If this column means something else, give --column {field.Header}=.";

    private static T? Word<T>(RowCells cells, Field field)
        where T : struct, Enum
    {
        if (!cells.TryGet(field, out var cell))
        {
            return null;
        }

        var word = Words.Parse<T>(cell.Text.ToString());
        if (word is null)
        {
            cells.Refuse(field, $"{cell.Quoted} is not known. {Words.Fault<T>()} {IfOther(field)}");
        }

        return word;
    }
}
