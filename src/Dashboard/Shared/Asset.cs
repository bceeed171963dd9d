using System.Security.Cryptography;

namespace Sequential.Dashboard;

/// <summary>An embedded file, under a URL that changes with its content.</summary>
internal sealed class Asset
{
    private Asset(string name, string type)
    {
        using var reader = new BinaryReader(typeof(Asset).Assembly.GetManifestResourceStream(name)!);
        Name = name;
        Type = type;
        Bytes = reader.ReadBytes((int)reader.BaseStream.Length);
        Url = $"/assets/{Convert.ToHexStringLower(SHA256.HashData(Bytes), 0, 6)}/{name}";
    }

    public static Asset Styles { get; } = new("dashboard.css", "text/css; charset=utf-8");

    /// <summary>The styles of a season's printed documents, which each carries inside it.</summary>
    public static Asset PaperStyles { get; } = new("paper.css", "text/css; charset=utf-8");

    public static Asset Script { get; } = new("live.js", "text/javascript; charset=utf-8");

    public static Asset PrintScript { get; } = new("print.js", "text/javascript; charset=utf-8");

    public static Asset Icon { get; } = new("icon.svg", "image/svg+xml");

    public string Name { get; }

    public string Type { get; }

    public byte[] Bytes { get; }

    public string Url { get; }
}
