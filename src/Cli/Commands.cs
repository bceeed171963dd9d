using System.CommandLine;

namespace Sequential.Cli;

/// <summary>The tool's table of contents.</summary>
internal static class Commands
{
    public static Command[] All =>
    [
        // These need no server.
        .. Calculators.All,
        new AnalyzeCommand(),
        new SimulateCommand(),
        new VerifyCommand(),

        new ServeCommand(),
        new MigrateCommand(),

        // These are its clients.
        new Command("studies", "Register, correct, close and follow up studies on a server.")
        {
            new AddStudiesCommand(),
            new ForceLookCommand(),
            new ReviewCommand(),
            new LabelCommand(),
            new WithdrawCommand(),
            new AmendCommand(),
            new CloseCommand(),
        },
        new ImportCommand(),
        new StatusCommand(),
        new SignalsCommand(),
        new DiscoveriesCommand(),
        new ReportCommand(),
        new Command("keys", "Create, list and revoke API keys.")
        {
            new CreateKeyCommand(),
            new ListKeysCommand(),
            new RevokeKeyCommand(),
        },
        new Command("senders", "Hold the broker's users to their own sites.")
        {
            new BindSenderCommand(),
            new ListSendersCommand(),
            new UnbindSenderCommand(),
        },
        new Command("rejected", "See, retry and discard the queued messages that a server could not accept.")
        {
            new ListRejectedCommand(),
            new RetryRejectedCommand(),
            new DiscardRejectedCommand(),
        },
        new ExplainCommand(),
        new WhatIfCommand(),
        new ExportCommand(),
        new RestoreCommand(),
        new RebuildCommand(),
    ];
}
