using System.CommandLine;
using Sequential.Cli;

// Scripts call `cv` in loops, so it does not wait for the other commands to be built.
return Tool.Run(args is ["cv", ..] ? [new CriticalValueCommand()] : AllCommands(), args);

static Command[] AllCommands() =>
[
    // These need no server.
    new CriticalValueCommand(),
    new AnalyzeCommand(),
    new SimulateCommand(),

    new ServeCommand(),
    new MigrateCommand(),

    // These are its clients.
    new Command("studies", "Register, close and follow up studies on a server.")
    {
        new AddStudiesCommand(),
        new ForceLookCommand(),
        new ReviewCommand(),
        new CloseCommand(),
    },
    new ImportCommand(),
    new StatusCommand(),
    new SignalsCommand(),
    new Command("keys", "Create, list and revoke API keys.")
    {
        new CreateKeyCommand(),
        new ListKeysCommand(),
        new RevokeKeyCommand(),
    },
];
