using System.CommandLine;

namespace Sequential.Cli;

/// <summary>A command that talks to a server.</summary>
internal abstract class ClientCommand : ToolCommand
{
    public static readonly Option<string?> ServerFlag = Flags.Text(
        "--server", "url",
        "The server. Its key, if it needs one, is SEQUENTIAL_API_KEY. "
        + $"[default: SEQUENTIAL_SERVER, or {ServerSettings.DefaultUrl}]");

    protected ClientCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Add(ServerFlag);

    public static ServerClient Connect(ParseResult arguments, CancellationToken cancellation) => new(
        arguments.GetValue(ServerFlag) ?? Variable("SEQUENTIAL_SERVER") ?? ServerSettings.DefaultUrl,
        Variable("SEQUENTIAL_API_KEY"),
        cancellation);

    protected sealed override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        using var server = Connect(arguments, cancellation);
        await RunAsync(arguments, server, format);
    }

    protected abstract Task RunAsync(ParseResult arguments, ServerClient server, Format format);

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}
