using System.CommandLine;
using System.Net.Http.Headers;

namespace Sequential.Cli;

/// <summary>A protocol that a server has, which the user named by its name or by its file.</summary>
internal sealed class ServerSeason
{
    private readonly ServerClient _server;
    private readonly SeasonFiles? _files;
    private ProtocolView? _registered;

    private ServerSeason(ServerClient server, string name, SeasonFiles? files)
    {
        _server = server;
        _files = files;
        Name = name;
    }

    public string Name { get; }

    /// <summary>The protocol of a command that can name one study instead. Null if it names none.</summary>
    public static async Task<ServerSeason?> NamedAsync(ParseResult arguments, ServerClient server, string? study = null)
    {
        if (arguments.GetValue(SeasonFiles.Flag) is not { } given)
        {
            return null;
        }

        return study is null
            ? await OfAsync(arguments, server, given)
            : throw Failure.Refused("Name a STUDY or give --protocol, not both.");
    }

    /// <summary>The protocol in a file or, if there is no such file, of that name.</summary>
    public static async Task<ServerSeason> OfAsync(ParseResult arguments, ServerClient server, string given)
    {
        if (!File.Exists(given) && !ProtocolFile.IsNamedAsOne(given))
        {
            return Surveillance.Name.TryParse(given, out var name, out var fault)
                ? new(server, name.Spelling, null)
                : throw Failure.Refused($"--protocol: {fault}");
        }

        var files = await SeasonFiles.OpenAsync(arguments, given, server.Cancellation);
        return new(server, files.Protocol.Name, files);
    }

    public Route RouteTo(string below = "") => new($"protocols/{Uri.EscapeDataString(Name)}{below}");

    /// <summary>Sends the sites' files as one import, and follows it to its result.</summary>
    public async Task<T> SendAsync<T>(Route route, string[] paths, ImportOptions options, params string[] except)
    {
        if (_files is not null && (await RegisteredAsync()).Hash != _files.Protocol.Hash)
        {
            throw new Failure(ExitCode.Refused, [$"{_files.Path}: The server has another version of this protocol."])
            {
                Advice = "See the differences with 'sequential studies add PROTOCOL --dry-run', or give the protocol's name.",
            };
        }

        using var input = await InputFiles.OpenAsync(paths, [.. _files?.OwnFiles ?? [], .. except], _server.Cancellation);
        await CheckFoundAsync(input, options);
        using var form = new MultipartFormDataContent();
        foreach (var file in input.All)
        {
            var part = new StreamContent(file.FromStart());
            part.Headers.ContentDisposition =
                new ContentDispositionHeaderValue("form-data") { Name = "file", FileNameStar = file.Name };
            form.Add(part);
        }

        return await _server.FollowAsync<T>(route, form, file: null);
    }

    /// <summary>
    /// A folder may hold more than its user thought, so nothing found in one is sent unless it is a table of reports.
    /// </summary>
    private async Task CheckFoundAsync(InputFiles input, ImportOptions options)
    {
        if (input.Found.Count > 0)
        {
            var registered = await RegisteredAsync();
            var season = Season.Of(registered.Text, registered.Baseline).OrFail();
            SeasonReports.Read(season, [.. input.All.Except(input.Counted)], options, _server.Cancellation).OrFail();
        }
    }

    private async Task<ProtocolView> RegisteredAsync() => _registered ??= await _server.GetAsync<ProtocolView>(RouteTo());
}
