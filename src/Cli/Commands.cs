using System.CommandLine;

namespace Sequential.Cli;

/// <summary>The tool's table of contents.</summary>
internal static class Commands
{
    public static Command[] All => [.. ByTask.SelectMany(task => task.Commands)];

    public static (string Task, Command[] Commands)[] ByTask =>
    [
        ("Try it", [new DemoCommand()]),
        ("Run a season from a protocol", [new PlanCommand(), new CycleCommand(), new SchemaCommand()]),
        ("Design a study", Calculators.All),
        ("Count patients, at a site", [new CountCommand()]),
        ("Analyze files, without a server",
            [new AnalyzeCommand(), new ScanCommand(), new DelayCurveCommand(), new SimulateCommand()]),
        ("Run studies on a server",
        [
            new Command("studies", "Register, correct, close and follow up studies.")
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
            new ImportsCommand(),
            new StatusCommand(),
            new SignalsCommand(),
            new DiscoveriesCommand(),
            new ReportCommand(),
        ]),
        ("Audit", [new ExplainCommand(), new WhatIfCommand(), new ExportCommand(), new VerifyCommand()]),
        ("Operate a server",
        [
            new ServeCommand(),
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
            new MigrateCommand(),
            new UpgradeDataCommand(),
            new RestoreCommand(),
            new RebuildCommand(),
        ]),
    ];
}
