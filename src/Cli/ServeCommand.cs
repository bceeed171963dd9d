using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ServeCommand : ToolCommand
{
    private readonly Option<string?> _settings = Flags.Text("--settings", "file", "A JSON file of .NET settings.");

    /// <summary>Each flag under the name of the setting that it sets.</summary>
    private readonly Dictionary<string, Option<string?>> _flags = new()
    {
        ["Data"] = Flags.Text(
            "--data", "folder",
            $"Where the server's own PostgreSQL keeps its data. [default: {new ServerSettings().DataFolder}]"),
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
        : base(
            "serve",
            "Run the server. Each flag is also a setting: --silo-port is SEQUENTIAL_SILOPORT, or Sequential:SiloPort.",
            "serve",
            "serve --data ./surveillance --urls http://127.0.0.1:8080",
            "serve --postgres \"Host=localhost;Database=sequential;Username=sequential\"")
    {
        foreach (var flag in _flags.Values)
        {
            Add(flag);
        }

        Add(_settings);
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var flags = _flags.ToDictionary(flag => flag.Key, flag => arguments.GetValue(flag.Value));
        try
        {
            await using var server = await Server.StartAsync(flags, arguments.GetValue(_settings), cancellation);
            var data = server.Settings.IsEmbedded ? $", with its data in {server.Settings.DataFolder}" : "";
            Console.WriteLine($"Sequential is ready at {string.Join(" and ", server.Urls)}{data}");
            await server.RunAsync(cancellation);
        }
        catch (StartupException fault)
        {
            throw Failure.Refused(fault.Message);
        }
    }
}
