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

    private static readonly TableReader<Registration> Reader = new(
        new(
            [
                Study, Title, Product, Outcome, Family, NegativeControl, Sites, BaselineRates,
                Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents, Dispersion,
            ],
            has => new[] { Study, Limit }.Where(field => !has(field)),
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
                Ratio = RowCells.ToDouble(cells.Amount(Ratio)),
                GroupSizes = ListCells.Sizes(cells, GroupSizes),
                HistoricalEvents = (int?)cells.Count(HistoricalEvents, int.MaxValue),
                Dispersion = RowCells.ToDouble(cells.Amount(Dispersion)),
            },
        };
        if (registration.Design.Limit is null)
        {
            cells.Refuse(Limit, "A limit is required.");
        }

        return new(study is null ? null : new RowKey(study), registration);
    }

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
            cells.Refuse(field, $"{cell.Quoted} is not known. {Words.Fault<T>()}");
        }

        return word;
    }
}
