using System.Net.Sockets;
using System.Security.Cryptography;
using Microsoft.Extensions.Hosting;
using Sequential.Silo.Embedded;

namespace Sequential.Silo;

/// <summary>
/// One node: an Orleans silo and the HTTP API in one process, with a PostgreSQL of its own unless it is given one.
/// </summary>
public sealed class Server : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly EmbeddedPostgres? _postgres;

    private Server(WebApplication app, EmbeddedPostgres? postgres, ServerSettings settings)
    {
        _app = app;
        _postgres = postgres;
        Settings = settings;
    }

    public ServerSettings Settings { get; }

    public IEnumerable<string> Urls => _app.Urls;

    /// <summary>What to tell the operator, if the data folder could move to a newer PostgreSQL.</summary>
    public string? Advice => _postgres?.Advice;

    public IServiceProvider Services => _app.Services;

    /// <param name="flags">Settings by their names in <see cref="ServerSettings"/>, and <c>Urls</c>.</param>
    /// <param name="settingsFile">A JSON file of further settings.</param>
    /// <param name="cancellation">Abandons the start.</param>
    /// <exception cref="StartupException">The operator must mend something.</exception>
    public static async Task<Server> StartAsync(
        Dictionary<string, string?> flags, string? settingsFile, CancellationToken cancellation)
    {
        CheckUnicode();
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(Server).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,

            // Otherwise every server watches its whole folder for changes to settings files.
            Args = ["--hostBuilder:reloadConfigOnChange=false"],
        });
        ServerSettings.AddSources(builder.Configuration, settingsFile, flags);
        var settings = ServerSettings.From(builder.Configuration);

        var postgres = settings.IsEmbedded
            ? await EmbeddedPostgres.StartAsync(settings.DataFolder, settings.PostgresBin, cancellation)
            : null;
        WebApplication? app = null;
        try
        {
            var connectionString = postgres?.ConnectionString ?? PostgresSetting.Parse(settings.Postgres);
            app = Build(builder, settings, connectionString);
            var database = app.Services.GetRequiredService<Database>();
            await Migrations.ApplyAsync(database, cancellation);
            if (await ReleaseLevel.FaultAsync(database, cancellation) is { } tooOld)
            {
                throw new StartupException(tooOld);
            }

            await app.PrepareAccessAsync(cancellation);
            Clustering.CheckPort(settings);
            await StartAsync(app, cancellation);
            return new(app, postgres, settings);
        }
        catch (Exception fault)
        {
            await DisposeAsync(app, postgres);
            if ((PostgresSetting.Explain(fault) ?? Explain(fault)) is { } explanation)
            {
                throw new StartupException(explanation, fault);
            }

            throw;
        }
    }

    /// <summary>Serves until told to stop, and then drains.</summary>
    /// <exception cref="StartupException">The embedded PostgreSQL ended by itself.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        var shutdown = _app.WaitForShutdownAsync(stop);
        if (await Task.WhenAny(shutdown, _postgres?.Exited ?? shutdown) != shutdown)
        {
            _app.Lifetime.StopApplication();
            await shutdown;
            throw new StartupException($"The embedded PostgreSQL stopped. Its log is {_postgres?.LogFile}.");
        }

        await shutdown;
    }

    public async ValueTask DisposeAsync()
    {
        if (!_app.Lifetime.ApplicationStopped.IsCancellationRequested)
        {
            await _app.StopAsync();
        }

        await DisposeAsync(_app, _postgres);
    }

    private static WebApplication Build(WebApplicationBuilder builder, ServerSettings settings, string connectionString)
    {
        builder.AddLogging(settings.LogFormat);
        builder.AddTelemetry();
        builder.UseOrleans(silo =>
            silo.Join(settings).UseSiloTls(settings).AddStudies(connectionString, settings.IdleTime, settings.MostResidents));
        builder.Services.AddSingleton(settings);
        builder.Services.AddDrain(settings.DrainDelay);
        builder.Services.AddFeeds(settings);
        builder.Services.AddHealth();
        builder.Services.AddApi();
        builder.Services.AddDashboard();
        builder.AddAccess();

        var app = builder.Build();
        app.UseDrain();
        app.UseSecurityHeaders();
        app.UseProblemAnswers();
        app.UseAdmission();
        app.UseAccess();
        app.UseStudyNames();
        app.MapHealth();
        app.MapMetrics();
        app.MapApi();
        app.MapSignIn();
        app.MapDashboard();
        return app;
    }

    private static async Task StartAsync(WebApplication app, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception fault) when (app.Services.GetRequiredService<ISiloStatusOracle>().CurrentStatus == SiloStatus.Active)
        {
            // The silo joins before Kestrel listens. Unless it leaves, the others must wait to find it dead.
            await app.StopAsync(CancellationToken.None);
            if (ConcernsCertificate(fault))
            {
                throw new StartupException(
                    $"The TLS certificate cannot be loaded: {fault.Message.Split('\n')[0].TrimEnd('.')}. "
                    + "Give the absolute paths of its files in Kestrel__Certificates__Default__Path and __KeyPath.",
                    fault);
            }

            throw;
        }
    }

    // Kestrel reads no other file as it starts.
    private static bool ConcernsCertificate(Exception fault) =>
        fault is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException or CryptographicException
        || fault.Message.Contains("certificate", StringComparison.OrdinalIgnoreCase)
        || fault.Message.Contains("private key", StringComparison.OrdinalIgnoreCase);

    // A study's key is its normalised name, so a node that cannot normalise would split one study into two.
    private static void CheckUnicode()
    {
        if ("e\u0301".Normalize() != "\u00e9")
        {
            throw new StartupException(
                "Names cannot be compared without Unicode normalisation. "
                + "Install ICU (libicu), and unset DOTNET_SYSTEM_GLOBALIZATION_INVARIANT.");
        }
    }

    private static async ValueTask DisposeAsync(WebApplication? app, EmbeddedPostgres? postgres)
    {
        await (app?.DisposeAsync() ?? default);
        await (postgres?.DisposeAsync() ?? default);
    }

    private static string? Explain(Exception fault) => fault switch
    {
        StartupException => null,
        IOException or SocketException when fault.GetBaseException() is SocketException cause =>
            $"The server cannot listen: {(fault is IOException ? fault : cause).Message.TrimEnd('.')}. "
            + "Choose another --urls or --silo-port.",
        FormatException => $"{fault.Message.TrimEnd('.')}. --urls takes addresses such as {ServerSettings.DefaultUrl}.",
        _ => fault.InnerException is { } inner ? Explain(inner) : null,
    };
}
