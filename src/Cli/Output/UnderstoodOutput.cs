namespace Sequential.Cli;

/// <summary>What a dry run took a file of reports to say.</summary>
internal static class UnderstoodOutput
{
    public static void Print(Understood understood, Format format)
    {
        var facts = understood.InWords().ToList();
        if (format == Format.Json)
        {
            Formats.PrintJson(understood);
        }
        else if (format == Format.Csv)
        {
            Console.WriteLine(Csv.Line("fact", "value"));
            facts.ForEach(fact => Console.WriteLine(Csv.Line(fact.Name, fact.Value)));
        }
        else
        {
            Console.WriteLine(string.Concat(facts.Select(fact => $"{fact.Name + ":",-9}{Text.Printable(fact.Value)}\n")));
        }
    }
}
