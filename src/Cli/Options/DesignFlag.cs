using System.CommandLine;

namespace Sequential.Cli;

/// <summary>A design's flag with one value. It is boxed because each type of option is compiled anew at every start.</summary>
internal sealed class DesignFlag : Option<object?>
{
    public DesignFlag(
        string name, string value, string description, string[] aliases, Func<string, object?> read, Func<string, string> fault)
        : base(name, aliases)
    {
        (HelpName, Description, Read) = (value, description, read);
        CustomParser = Flags.Parser(name, read, fault);
    }

    /// <summary>Null for text that is not a value of this flag.</summary>
    public Func<string, object?> Read { get; }
}
