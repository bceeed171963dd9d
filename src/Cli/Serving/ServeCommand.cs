using System.CommandLine;

namespace Sequential.Cli;

internal class ServeCommand : ToolCommand
{
    private readonly Option<string?> _settings = Flags.Text("--settings", "file", "A JSON file of .NET settings.");

    /// <summary>Each flag under the name of the setting that it sets.</summary>
    private readonly Dictionary<string, Option<string?>> _flags = new()
    {
        ["Urls"] = Flags.Text("--urls", "url", $"Where to listen. [default: {ServerSettings.DefaultUrl}]"),
        ["Postgres"] = Flags.Text(
            "--postgres", "connection", "Use this database, and form a cluster with the other servers that do."),
        ["RabbitMq"] = Flags.Text("--rabbitmq", "uri", "Read reports from this broker, and publish signals to it."),
        ["SiloPort"] = Flags.Text(
            "--silo-port", "port", "The port on which a cluster's servers talk to each other. [default: 11111]"),
        ["SiloAddress"] = Flags.Text(
            "--silo-address", "ip", "This machine's address for that, on a private network. [default: 127.0.0.1]"),
    };

    public ServeCommand()
        : this(
            "serve",
            "Run the server. Each flag is also a setting: --silo-port is SEQUENTIAL_SILOPORT, or Sequential:SiloPort.",
            new ServerSettings().DataFolder,
            "serve",
            "serve --data ./surveillance --urls http://127.0.0.1:8080",
            "serve --postgres \"Host=localhost;Database=sequential;Username=sequential\"")
    {
    }

    protected ServeCommand(string name, string description, string defaultData, params string[] examples)
        : base(name, description, examples)
    {
        _flags["Data"] =
            Flags.Text("--data", "folder", $"Where the server's own PostgreSQL keeps its data. [default: {defaultData}]");
        foreach (var flag in _flags.Values)
        {
            Add(flag);
        }

        Add(_settings);
    }

    /// <summary>Settings that outrank the environment's, but not the flags.</summary>
    protected virtual Dictionary<string, string?> Defaults => [];

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var flags = new Dictionary<string, string?>(Defaults);
        foreach (var (setting, flag) in _flags)
        {
            flags[setting] = arguments.GetValue(flag) ?? flags.GetValueOrDefault(setting);
        }

        try
        {
            await using var server = await Server.StartAsync(flags, arguments.GetValue(_settings), cancellation);
            Console.Error.Write(server.Advice is { } advice ? $"note: {advice}\n" : "");
            await AnnounceAsync(server, cancellation);
            await server.RunAsync(cancellation);
        }
        catch (StartupException fault)
        {
            throw Failure.Refused(fault.Message);
        }
    }

    protected virtual Task AnnounceAsync(Server server, CancellationToken cancellation)
    {
        var data = server.Settings.IsEmbedded ? $", with its data in {server.Settings.DataFolder}" : "";
        return Console.Out.WriteLineAsync($"Sequential is ready at {string.Join(" and ", server.Urls)}{data}");
    }
}
