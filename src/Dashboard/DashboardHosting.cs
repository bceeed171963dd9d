namespace Sequential.Dashboard;

/// <summary>The dashboard's table of contents. Every page is made from its request and the database alone.</summary>
public static class DashboardHosting
{
    public static void AddDashboard(this IServiceCollection services) => services
        .AddSingleton<ServerReports>()
        .AddSingleton<SeasonBriefs>()
        .AddSingleton<SeasonReader>()
        .AddSingleton<SentForms>()
        .AddSingleton<Uploads>()

        // The first writer that accepts a request answers it, and the JSON one accepts a browser's.
        .Insert(0, ServiceDescriptor.Singleton<IProblemDetailsWriter, ProblemPages>());

    public static void MapDashboard(this WebApplication app)
    {
        var pages = app.MapGroup("").ExcludeFromDescription();
        pages.MapAssets();
        pages.MapSeasonPages();
        pages.MapNetworkPage();
        pages.MapStudyPage();
        pages.MapFamilyPage();
        pages.MapDesignPage();
        pages.MapImportPage();
        pages.MapImportList();
        pages.MapRejectedPage();
        pages.MapReportPage();
        pages.MapBriefPages();
    }
}
