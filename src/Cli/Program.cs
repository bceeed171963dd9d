using System.CommandLine;
using Sequential.Cli;

var tool = new RootCommand("Exact sequential safety surveillance with the maximized sequential probability ratio test (MaxSPRT).")
{
    // These need no server.
    new AnalyzeCommand(),
    new SimulateCommand(),

    new ServeCommand(),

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
};
return await Tool.RunAsync(tool, args);
