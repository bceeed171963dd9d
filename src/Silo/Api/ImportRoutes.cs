namespace Sequential.Silo;

internal static class ImportRoutes
{
    public const string RatesPart = "rates";

    private const string StudiesPart = "studies";
    private const string OptionsPart = "options";

    public static readonly QueryParameter<bool?> DryRun =
        QueryParameter.Flag("dryRun", "Say what would happen, and store nothing.");

    private static readonly QueryParameter<string[]> RatesColumn =
        QueryParameter.Texts("ratesColumn", "As column, for a table of rates.");
    private static readonly QueryParameter<string[]> RatesWhere =
        QueryParameter.Texts("ratesWhere", "As where, for a table of rates.");
    private static readonly QueryParameter<string> RatesSheet =
        QueryParameter.Text("ratesSheet", "As sheet, for a table of rates.");
    private static readonly QueryParameter<bool?> SkipInvalid =
        QueryParameter.Flag("skipInvalid", "Import the good rows, and list the others.");
    private static readonly QueryParameter<bool?> Cumulative =
        QueryParameter.Flag("cumulative", "The counts are running totals.");
    private static readonly QueryParameter<bool?> WholeExtraction =
        QueryParameter.Flag("wholeExtraction", "A row that a site's extraction no longer has becomes zero.");
    private static readonly QueryParameter<string[]> Accept =
        QueryParameter.Texts("accept", "Lets this site's extraction stand although it is flagged. It takes an analyst's key.");
    private static readonly QueryParameter<string> Reason = QueryParameter.Text("reason", "Why it is accepted, for the record.");
    private static readonly QueryParameter<string> Study =
        QueryParameter.Text("study", "The study of a file without a study column.");
    private static readonly QueryParameter<string> Period =
        QueryParameter.Text("period", "The period of a file without a period column.");
    private static readonly QueryParameter<DateTimeOffset?> ExtractedAt =
        QueryParameter.Time("extractedAt", "For rows that give no extracted_at.");
    private static readonly QueryParameter<string[]> Column =
        QueryParameter.Texts(
            "column", "Maps another header, as in observed=total_deaths, or joins several, as in period=year+week.");
    private static readonly QueryParameter<string[]> Where =
        QueryParameter.Texts("where", "Reads only some rows, as in method=raw or site!=All.");
    private static readonly QueryParameter<PeriodFormat?> PeriodFormat =
        QueryParameter.Word<PeriodFormat>("periodFormat", "Settles periods such as 12252023.");
    private static readonly QueryParameter<DateOrder?> DateOrder =
        QueryParameter.Word<DateOrder>("dateOrder", "Settles dates such as 03/04/2024.");
    private static readonly QueryParameter<DecimalMark?> Decimal =
        QueryParameter.Word<DecimalMark>("decimal", "Settles numbers such as 1,092.");
    private static readonly QueryParameter<string> Sheet =
        QueryParameter.Text("sheet", "The sheet of a workbook, or the file in a zip.");
    private static readonly QueryParameter<string> Encoding = QueryParameter.Text("encoding", "The encoding of a text file.");

    public static QueryParameter[] OfReports =>
        [Cumulative, Study, ExtractedAt, .. OfAnyFile, ScreeningQuery.Weeks, PeriodFormat, Period, WholeExtraction,
            Accept, Reason];

    public static QueryParameter[] OfRatesTable => [RatesColumn, RatesWhere, RatesSheet];

    private static QueryParameter[] OfAnyFile =>
        [DryRun, SkipInvalid, Column, DateOrder, Decimal, Sheet, Encoding, Where, ScreeningQuery.Strict, ScreeningQuery.Allow];

    public static void MapImports(this IEndpointRouteBuilder api)
    {
        var imports = api.MapGroup("/imports").WithTags("Imports").ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        api.MapGet("/imports", (HttpRequest request, ImportRecords records, CancellationToken cancellation) =>
                records.ListAsync(Paging.StartOf(request), Paging.SizeOf(request), cancellation))
            .Requires(Role.Viewer).WithTags("Imports").WithQuery(Paging.After, Paging.Size).Produces<Page<ImportRecord>>()
            .WithName("listImports").WithSummary("The imports of reports, newest first");

        imports.MapPost("", ReportsAsync)
            .Requires(Role.Submitter).WithQuery(OfReports).TakesFile().Produces<ImportedReports>()
            .WithName("importReports").WithSummary("Imports a reports file, after checking all of it");

        imports.MapPost("/studies", StudiesAsync)
            .Requires(Role.Analyst)
            .WithQuery([.. OfAnyFile, .. OfRatesTable]).TakesFile().Produces<ImportedStudies>()
            .WithName("importStudies").WithSummary("Registers the studies in a file, after checking all of it")
            .WithDescription("The body may also be a form. Beside the part studies, it may have rates, which is a table of "
                + "rates, and options, which is a registration in JSON with the timing and baseline that all studies share.");
    }

    /// <summary>Spools the request's files, and follows their import to its end.</summary>
    public static async Task<IResult> RunAsync<T>(HttpContext context, Func<SentFiles, ImportOptions, Task<Outcome<T>>> import)
        where T : class
    {
        if (Accept.From(context.Request) is [_, ..] && !context.HasRole(Role.Analyst))
        {
            return DataQuality.OnlyAnalystsAccept.ToResult();
        }

        await using var files = new SentFiles();
        if (await files.ReadAsync(context.Request) is { } refusal)
        {
            return refusal.ToResult();
        }

        var progress = ProgressStream.IfAsked(context);
        var options = OptionsOf(context.Request) with
        {
            FileName = ImportOptions.ShownName(files.All[0].Name),
            Progress = progress,
            Sites = context.Sites(),
        };
        var running = import(files, options);
        return progress is null ? await running.ToResult() : await progress.FollowAsync(running);
    }

    /// <summary>A table of rates is saved as its studies file is, but has its own columns and filters.</summary>
    public static ReadOptions OfRates(HttpRequest request, ReadOptions ofStudies) => ofStudies with
    {
        Columns = RatesColumn.From(request) ?? [],
        Where = RatesWhere.From(request) ?? [],
        Sheet = RatesSheet.From(request),
    };

    private static async Task<IResult> ReportsAsync(HttpContext context, ServerImports server)
    {
        if (SentFiles.IsForm(context.Request))
        {
            return Refusal.Invalid("", "Send the file itself as the body, not as a form: curl --data-binary @FILE.").ToResult();
        }

        return await RunAsync(context, (files, options) =>
            server.ReportsAsync(files.All[0].Content, options, context.Caller(), context.RequestAborted));
    }

    private static Task<IResult> StudiesAsync(HttpContext context, ServerImports server) =>
        RunAsync<ImportedStudies>(context, async (files, options) =>
        {
            var shared = files.Expect(StudiesPart, RatesPart, OptionsPart) ?? await RegistrationInAsync(files.Find(OptionsPart));
            if (shared.IsRefused)
            {
                return shared.Refusal;
            }

            var beside = files.All.Count == 1
                ? null
                : new SharedOptions(shared.Value, files.Find(RatesPart)?.ToInput(), OfRates(context.Request, options.Read));
            return await server.StudiesAsync(
                files.Main(StudiesPart).Content, beside, options, context.Caller(), context.RequestAborted);
        });

    private static async Task<Outcome<Registration>> RegistrationInAsync(SentFile? part)
    {
        if (part is null)
        {
            return new Registration();
        }

        if (part.Content.Length > JsonBody.MaxBytes)
        {
            return Refusal.TooLarge(OptionsPart, "The options can take at most 32 MiB.");
        }

        var json = new byte[part.Content.Length];
        await part.Content.ReadExactlyAsync(json);
        var read = JsonInput.Read<Registration>(json);
        var unused = StudyOptions.All.Except(StudyOptions.Of(OptionTopic.Timing, OptionTopic.Baseline))
            .FirstOrDefault(option => read.Value is { } shared && option.ValueIn(shared) is not null);
        return unused is null ? read : Refusal.Invalid(unused.Name, "This cannot be shared. Give it in the studies file.");
    }

    private static ImportOptions OptionsOf(HttpRequest request) => new()
    {
        DryRun = DryRun.From(request) ?? false,
        SkipInvalid = SkipInvalid.From(request) ?? false,
        Strict = ScreeningQuery.Strict.From(request) ?? false,
        Accepted = Accept.From(request) is [_, ..] sites ? new(sites, Reason.From(request)?.Trim() ?? "") : null,
        Study = Study.From(request),
        ExtractedAt = ExtractedAt.From(request),
        Read = new()
        {
            Columns = Column.From(request) ?? [],
            Where = Where.From(request) ?? [],
            Allow = ScreeningQuery.Allow.From(request) ?? [],
            Cumulative = Cumulative.From(request) ?? false,
            Period = Period.From(request),
            WholeExtraction = WholeExtraction.From(request) ?? false,
            Weeks = ScreeningQuery.Weeks.From(request),
            PeriodFormat = PeriodFormat.From(request),
            DateOrder = DateOrder.From(request),
            Decimal = Decimal.From(request),
            Sheet = Sheet.From(request),
            Encoding = Encoding.From(request),
        },
    };
}
