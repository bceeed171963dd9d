using System.CommandLine;

namespace Sequential.Cli;

internal sealed class RevokeKeyCommand : KeyCommand<ApiKey>
{
    private readonly Argument<string> _name = new("NAME") { Description = "The key's name." };

    public RevokeKeyCommand()
        : base("revoke", "End a key and its browser sessions, for good.", "keys revoke north-feed")
    {
        Add(_name);
        this.AddFormats(csv: false);
    }

    protected override Task<ApiKey> RunAsync(ParseResult arguments, ServerClient server) =>
        server.PostAsync<ApiKey>(new($"keys/{KeyName(arguments)}/revoke"), new { });

    protected override async Task<ApiKey> RunAsync(ParseResult arguments, KeyStore store) =>
        (await store.RevokeAsync(KeyName(arguments), DirectKeys.Operator)).OrFail();

    protected override void Print(ApiKey result, Format format) =>
        Console.WriteLine(
            $"The key '{result.Name}' is revoked. Every node refuses it within {KeyStore.CacheLifetime.Seconds} seconds.");

    // Checked here too, so that a key given by mistake never reaches a URL.
    private string KeyName(ParseResult arguments) =>
        arguments.GetRequiredValue(_name) is var name && KeyRequest.NameForm.IsMatch(name)
            ? name
            : throw KeyStore.NotAName.ToFailure();
}
