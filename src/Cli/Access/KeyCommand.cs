using System.CommandLine;

namespace Sequential.Cli;

/// <summary>Manages keys through a server or, for the first key or after the last was lost, in its database.</summary>
internal abstract class KeyCommand<TResult> : ToolCommand
{
    private readonly Option<string?> _data =
        Flags.Text("--data", "folder", "Work on a stopped server's data folder. Needs no key.");

    private readonly Option<string?> _postgres =
        Flags.Text("--postgres", "connection", "Work on a cluster's database. Needs no key.");

    protected KeyCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(ClientCommand.ServerFlag);
        Add(_data);
        Add(_postgres);
    }

    protected sealed override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var data = arguments.GetValue(_data);
        var postgres = arguments.GetValue(_postgres);
        string?[] places = [data, postgres, arguments.GetValue(ClientCommand.ServerFlag)];
        if (places.Count(place => place is not null) > 1 || places.Any(place => place?.Trim() == ""))
        {
            throw Failure.Refused("Give a value to one of --server, --data and --postgres.");
        }

        TResult result;
        try
        {
            using var server = (data ?? postgres) is null ? ClientCommand.Connect(arguments, cancellation) : null;
            result = await (server is null
                ? DirectKeys.UseAsync(data, postgres, store => RunAsync(arguments, store), cancellation)
                : RunAsync(arguments, server));
        }
        catch (StartupException fault)
        {
            throw Failure.Refused(fault.Message);
        }

        if (format == Format.Json)
        {
            Formats.PrintJson(result);
            return;
        }

        Print(result, format);
    }

    protected abstract Task<TResult> RunAsync(ParseResult arguments, ServerClient server);

    protected abstract Task<TResult> RunAsync(ParseResult arguments, KeyStore store);

    protected abstract void Print(TResult result, Format format);
}
