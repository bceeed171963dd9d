using Sequential.Cli;

return Calculators.TryRun(args) ?? Tool.Run(Commands.ByTask, args);
