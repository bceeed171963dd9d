using System.CommandLine;

// The least that a .NET tool can do with its arguments: the yardstick for the start-up of `sequential cv`.
var limit = new Option<double>("--limit");
var command = new RootCommand { limit };
command.SetAction(arguments => Console.WriteLine($"Hello, {arguments.GetValue(limit)}"));
return command.Parse(args).Invoke();
