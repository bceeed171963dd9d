namespace Sequential.Surveillance;

/// <summary>What an export holds: one study, or one protocol with its studies, or by default everything.</summary>
public readonly record struct ExportScope
{
    public string? Study { get; init; }

    public string? Protocol { get; init; }
}
