namespace Sequential.Silo;

/// <summary>What a study's routes do, for a whole season.</summary>
internal static class ProtocolRoutes
{
    private const string Json = "application/json";
    private const string ProtocolPart = "protocol";

    private static readonly QueryParameter<string> Reason =
        QueryParameter.Text("reason", "For a body that is not JSON: why the protocol differs from its registered version.");

    private static readonly QueryParameter[] OfProtocol = [Reason, .. ImportRoutes.OfRatesTable];

    public static void MapProtocols(this IEndpointRouteBuilder api)
    {
        const string Bodies = "Besides this JSON, the body may be the YAML itself, or a form with the parts protocol and rates. "
            + "The server opens no path that a protocol names.";
        var all = api.MapGroup("/protocols").WithTags("Protocols");
        all.MapGet("", async (ProtocolStore store, CancellationToken stop) =>
                (await store.ListAsync(stop)).Select(found => found.ConvertAll(one => one.ToSummary())).ToResult())
            .Requires(Role.Viewer).WithQuery().Produces<List<ProtocolSummary>>()
            .WithName("listProtocols").WithSummary("The registered protocols, in name order");

        all.MapPost("", (HttpContext context, ProtocolRegistration protocols) => WithRequestAsync(context, sent =>
                protocols.RegisterAsync(sent, context.Caller(), IsDryRun(context), context.RequestAborted).ToResult()))
            .Requires(Role.Analyst).WithQuery([ImportRoutes.DryRun, .. OfProtocol]).TakesProtocol().Produces<RegisteredProtocol>()
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithName("registerProtocol").WithSummary("Registers a protocol and its studies, or amends them")
            .WithDescription(Bodies);

        all.MapPost("/plan", (HttpContext context, ProtocolRegistration protocols, CalculatorLane lane) => WithRequestAsync(
                context, async sent => await PlanAsync(await protocols.ExpandAsync(sent, context.RequestAborted), lane, context)))
            .Requires(Role.Analyst).WithQuery(OfProtocol).TakesProtocol().Produces<SeasonPlan>()
            .WithName("planProtocol").WithSummary("What a protocol's studies can find; nothing is stored")
            .WithDescription(Bodies);

        var one = all.MapGroup("/{protocol}").ProducesProblem(StatusCodes.Status404NotFound);
        MapReads(one.MapGroup("").Requires(Role.Viewer));
        MapWrites(one);
    }

    private static void MapReads(RouteGroupBuilder one)
    {
        one.MapGet("", async (string protocol, ProtocolStore store, CancellationToken stop) =>
                (await store.FindAsync(protocol, stop)).Select(found => found.ToView()).ToResult())
            .WithQuery().Produces<ProtocolView>()
            .WithName("getProtocol").WithSummary("A protocol's text, baseline and versions");

        one.MapGet("/studies", StudiesAsync)
            .WithQuery(Paging.After, Paging.Size).Produces<Page<Study>>()
            .WithName("listProtocolStudies").WithSummary("A protocol's studies, in its own order");

        one.MapGet("/plan", PlanOfAsync)
            .WithQuery().Produces<SeasonPlan>()
            .WithName("getProtocolPlan").WithSummary("The plan of a protocol's latest version");

        one.MapGet("/export", (string protocol, HttpContext context, Exports exports) =>
                AuditRoutes.ExportAsync(new() { Protocol = protocol }, context, exports))
            .WithQuery(AuditRoutes.WithReadModel).Produces<string>(contentType: AuditRoutes.ExportType)
            .WithName("exportProtocol").WithSummary("The history of a protocol and of its studies, as JSON Lines");

        one.MapGet("/verification", (string protocol, StudyAudit audit, CancellationToken stop) =>
                audit.VerifyAsync(new ExportScope { Protocol = protocol }, stop).ToResult())
            .WithQuery().Produces<Verification>()
            .WithName("verifyProtocol").WithSummary("The server's own check of a protocol's chain and of its studies");
    }

    private static void MapWrites(RouteGroupBuilder one)
    {
        one.MapPost("/imports", ImportAsync)
            .Requires(Role.Submitter).WithQuery(ImportRoutes.OfReports).Produces<ImportedReports>()
            .TakesFile("A table of reports, or a form with any number of them. A file's name may start with its folder.")
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithName("importProtocolReports").WithSummary("Imports files as one, and each row finds its study");

        one.MapPost("/reports", SubmitAsync)
            .Requires(Role.Submitter).WithQuery(ScreeningQuery.Strict, ScreeningQuery.Allow)
            .Accepts<Submission>(Json).Produces<ImportedReports>().ProducesProblem(StatusCodes.Status409Conflict)
            .WithName("submitProtocolReports").WithSummary("Applies a batch of reports, each of which finds its study");

        one.MapPost("/close", CloseAsync)
            .Requires(Role.Analyst).WithQuery().Accepts<Closure>(Json).Produces<List<Study>>()
            .WithName("closeProtocol").WithSummary("Closes every study of a protocol, and gives their final figures");
    }

    // Not Accepts(), which would refuse the other kinds of body.
    private static RouteHandlerBuilder TakesProtocol(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
        {
            var schema = await context.GetOrCreateSchemaAsync(typeof(ProtocolRequest), null, cancellation);
            operation.RequestBody = new Microsoft.OpenApi.OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, Microsoft.OpenApi.OpenApiMediaType> { [Json] = new() { Schema = schema } },
            };
        });

    private static bool IsDryRun(HttpContext context) => ImportRoutes.DryRun.From(context.Request) ?? false;

    private static async Task<IResult> PlanOfAsync(string protocol, HttpContext context, ProtocolStore store, CalculatorLane lane)
    {
        var found = await store.FindAsync(protocol, context.RequestAborted);
        return await PlanAsync(found.Select(stored => stored.Season), lane, context);
    }

    private static async Task<IResult> PlanAsync(Outcome<Season> season, CalculatorLane lane, HttpContext context)
    {
        if (season.IsRefused)
        {
            return season.Refusal.ToResult();
        }

        return await lane.RunAsync(stop => SeasonPlan.Of(season.Value, threads: 1, stop), context.RequestAborted).ToResult();
    }

    private static async Task<IResult> StudiesAsync(
        string protocol, HttpRequest request, ProtocolStore store, StudyLists lists, StudyReader reader, CancellationToken stop)
    {
        var found = await store.FindAsync(protocol, stop);
        if (found.IsRefused)
        {
            return found.Refusal.ToResult();
        }

        var all = found.Value.Season.Studies;
        var start = Paging.StartOf(request);
        List<string> names = [.. all.Skip(start).Take(Paging.SizeOf(request)).Select(study => study.Name)];
        var next = start + names.Count < all.Count ? $"{start + names.Count}" : null;
        var studies = await reader.FillAsync(await lists.NamedAsync(names, stop), stop);
        return studies.Select(filled => new Page<Study>(filled, next)).ToResult();
    }

    private static async Task<IResult> ImportAsync(
        string protocol, HttpContext context, ProtocolStore store, ServerImports imports)
    {
        var found = await store.FindAsync(protocol, context.RequestAborted);
        if (found.IsRefused)
        {
            return found.Refusal.ToResult();
        }

        return await ImportRoutes.RunAsync(context, (sent, options) => imports.ReportsAsync(
            found.Value, [.. sent.All.Select(file => file.ToInput())], options, context.Caller(), context.RequestAborted));
    }

    private static Task<IResult> SubmitAsync(string protocol, HttpContext context, ProtocolSubmissions submissions) =>
        context.Request.WithBodyAsync(async (Submission submission) =>
        {
            if (submission.Protocol is { } named && Name.Fold(named.Trim()) != Name.Fold(protocol.Trim()))
            {
                var mismatch = $"The body names {Text.Quote(named)}, but the URL names {Text.Quote(protocol)}.";
                return Refusal.Invalid("protocol", mismatch).ToResult();
            }

            if (submission.Accepted is not null && !context.HasRole(Role.Analyst))
            {
                return DataQuality.OnlyAnalystsAccept.ToResult();
            }

            submission = ScreeningQuery.AddTo(submission with { Protocol = protocol }, context.Request);
            return await submissions.SubmitAsync(submission, context.Caller(), context.Sites(), context.RequestAborted)
                .ToResult();
        });

    private static Task<IResult> CloseAsync(
        string protocol, HttpContext context, ProtocolRegistration protocols, StudyReader reader) =>
        context.Request.WithBodyAsync(async (Closure closure) =>
        {
            var closed = await protocols.CloseAsync(protocol, closure.Reason, context.Caller(), context.RequestAborted);
            return closed.IsRefused ? closed.ToResult() : await reader.FillAsync(closed.Value, context.RequestAborted).ToResult();
        });

    private static async Task<IResult> WithRequestAsync(HttpContext context, Func<ProtocolRequest, Task<IResult>> handle)
    {
        var request = context.Request;
        if (request.HasJsonContentType())
        {
            return await request.WithBodyAsync(
                (ProtocolRequest sent) => handle(sent with { Reason = sent.Reason ?? Reason.From(request) }));
        }

        await using var files = new SentFiles();
        var read = await files.ReadAsync(request) ?? files.Expect(ProtocolPart, ImportRoutes.RatesPart) ?? Read(files, request);
        return read.IsRefused ? read.Refusal.ToResult() : await handle(read.Value);
    }

    private static Outcome<ProtocolRequest> Read(SentFiles files, HttpRequest request)
    {
        var text = ProtocolFile.TextOf(files.Main(ProtocolPart).Content);
        if (text.IsRefused)
        {
            return text.Refusal;
        }

        if (files.Find(ImportRoutes.RatesPart) is not { } rates)
        {
            return new ProtocolRequest(text.Value, Baseline: null, Reason.From(request));
        }

        var baseline = SeasonBaseline.OfRates(
            rates.Content, ImportRoutes.OfRates(request, new()), request.HttpContext.RequestAborted);
        return baseline.IsRefused
            ? baseline.Refusal.In(rates.ToInput().Name)
            : new ProtocolRequest(text.Value, baseline.Value, Reason.From(request));
    }
}
