using System.CommandLine;

namespace Sequential.Cli;

/// <summary>The design calculators. Scripts call them in loops, so each can start without any other command.</summary>
internal static class Calculators
{
    public static Command[] All =>
    [
        new CriticalValueCommand(), new PowerCommand(), new SampleSizeCommand(), new TableCommand(), new CompareCommand(),
        new BoundariesCommand(), new OptimizeCommand(),
    ];

    /// <summary>Runs the calculator that the arguments ask for, and gives its exit code. Null if they ask for none.</summary>
    public static int? TryRun(string[] arguments)
    {
        if (arguments is not ["cv" or "power" or "sample-size" or "table" or "compare" or "boundaries" or "optimize", ..])
        {
            return null;
        }

        // Calculators use no locale, so they need not wait for ICU to load.
        AppContext.SetSwitch("System.Globalization.Invariant", true);
        return Tool.Run([("Design a study", All)], arguments);
    }
}
