using System.CommandLine;

namespace Sequential.Cli;

internal sealed class CreateKeyCommand : KeyCommand<ApiKey>
{
    private const int MostDays = 36_500;

    private readonly Argument<string> _name =
        new("NAME") { Description = "Events record the key as key:NAME. A name is used only once." };

    private readonly Option<string?> _expires =
        Flags.Text("--expires", "time", "A date or time, or days from now as in 90d. [default: never]");

    private readonly Option<string[]> _roles = new("--role")
    {
        HelpName = "viewer|submitter|analyst|admin",
        Description = "What it may do. Repeatable: a submitter can read only if it is a viewer too.",
        Required = true,
    };

    private readonly Option<string[]> _sites =
        new("--site") { HelpName = "site", Description = "Limit a submitter to this site. Repeatable." };

    public CreateKeyCommand()
        : base(
            "create",
            "Make a key and print it, this once. The first key switches access control on.",
            "keys create maria --role admin",
            "keys create north-feed --role submitter --site North --expires 365d",
            "keys create rescue --role admin --data ./surveillance")
    {
        Add(_name);
        Add(_roles);
        Add(_sites);
        Add(_expires);
        this.AddFormats(csv: false);
    }

    protected override Task<ApiKey> RunAsync(ParseResult arguments, ServerClient server) =>
        server.PostAsync<ApiKey>(new("keys"), Request(arguments));

    protected override async Task<ApiKey> RunAsync(ParseResult arguments, KeyStore store) =>
        (await store.CreateAsync(Request(arguments), DirectKeys.Operator)).OrFail();

    /// <summary>The key alone goes to standard output, so that a shell can capture it.</summary>
    protected override void Print(ApiKey result, Format format)
    {
        Console.WriteLine(result.Key);
        Console.Error.WriteLine("Keep this key now: it cannot be shown again. The tool reads it from SEQUENTIAL_API_KEY.");
        if (result.CreatedBy == Callers.Local)
        {
            Console.Error.WriteLine("Access control is now on: every request needs a key.");
        }
    }

    private static DateTimeOffset Expiry(string text) =>
        text is [.. var number, 'd'] && Number.ParseWhole(number) is > 0 and <= MostDays and var days
            ? DateTimeOffset.UtcNow.AddDays(days)
            : UtcTime.Parse(text) ?? throw Failure.Refused($"--expires: {UtcTime.Fault} Or give days from now, as in 90d.");

    private KeyRequest Request(ParseResult arguments) => new(
        arguments.GetRequiredValue(_name),
        Array.ConvertAll(
            arguments.GetRequiredValue(_roles),
            role => Words.Parse<Role>(role) ?? throw Failure.Refused($"--role: {Words.Fault<Role>()}")),
        arguments.GetValue(_sites),
        arguments.GetValue(_expires) is { } expires ? Expiry(expires) : null);
}
