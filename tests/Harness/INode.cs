namespace Sequential.Harness;

/// <summary>A running server, whether in a process of its own or in this one.</summary>
public interface INode : IAsyncDisposable
{
    string Url { get; }

    /// <summary>Its base address is the API's.</summary>
    HttpClient Http { get; }

    string Log { get; }

    /// <summary>Runs one of the tool's client commands against this server.</summary>
    Task<ToolResult> RunAsync(params string[] arguments);
}
