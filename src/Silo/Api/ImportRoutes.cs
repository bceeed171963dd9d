namespace Sequential.Silo;

internal static class ImportRoutes
{
    private static readonly QueryParameter<bool?> DryRun =
        QueryParameter.Flag("dryRun", "Say what would happen, and store nothing.");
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

    public static void MapImports(this IEndpointRouteBuilder api)
    {
        var imports = api.MapGroup("/imports").WithTags("Imports").ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        QueryParameter[] common =
            [DryRun, SkipInvalid, Column, DateOrder, Decimal, Sheet, Encoding, Where,
                ScreeningQuery.Strict, ScreeningQuery.Allow];

        api.MapGet("/imports", (HttpRequest request, ImportRecords records, CancellationToken cancellation) =>
                records.ListAsync(Paging.StartOf(request), Paging.SizeOf(request), cancellation))
            .Requires(Role.Viewer).WithTags("Imports").WithQuery(Paging.After, Paging.Size).Produces<Page<ImportRecord>>()
            .WithName("listImports").WithSummary("The imports of reports, newest first");

        imports.MapPost("", (HttpContext context, ServerImports server) => RunAsync(context, server.ReportsAsync))
            .Requires(Role.Submitter)
            .WithQuery([Cumulative, Study, ExtractedAt, .. common, ScreeningQuery.Weeks, PeriodFormat, Period,
                WholeExtraction, Accept, Reason])
            .TakesFile().Produces<ImportedReports>()
            .WithName("importReports").WithSummary("Imports a reports file, after checking all of it");

        imports.MapPost("/studies", (HttpContext context, ServerImports server) => RunAsync(context, server.StudiesAsync))
            .Requires(Role.Analyst)
            .WithQuery(common).TakesFile().Produces<ImportedStudies>()
            .WithName("importStudies").WithSummary("Registers the studies in a file, after checking all of it");
    }

    private static async Task<IResult> RunAsync<T>(
        HttpContext context, Func<Stream, ImportOptions, string, CancellationToken, Task<Outcome<T>>> import)
        where T : class
    {
        var request = context.Request;
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            return Refusal.Invalid("", "Send the file itself as the body, not as a form: curl --data-binary @FILE.").ToResult();
        }

        if (Accept.From(request) is [_, ..] && !context.HasRole(Role.Analyst))
        {
            return DataQuality.OnlyAnalystsAccept.ToResult();
        }

        request.LimitBody(FileLimits.MaxBytes);
        var spooled = await SpooledFile.CopyAsync(request.Body, context.RequestAborted);
        if (spooled.IsRefused)
        {
            return spooled.Refusal.ToResult();
        }

        await using var file = spooled.Value;
        var progress = ProgressStream.IfAsked(context);
        var options = OptionsOf(request) with { Progress = progress, Sites = context.Sites() };
        var running = import(file, options, context.Caller(), context.RequestAborted);
        return progress is null ? await running.ToResult() : await progress.FollowAsync(running);
    }

    private static string? FileNameOf(HttpRequest request)
    {
        var disposition = request.GetTypedHeaders().ContentDisposition;
        return ImportOptions.ShownName(disposition?.FileNameStar.Value ?? disposition?.FileName.Value);
    }

    private static ImportOptions OptionsOf(HttpRequest request) => new()
    {
        FileName = FileNameOf(request),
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
