namespace Sequential.Silo;

/// <summary>The server cannot start, for a reason that the user can mend. The message names the cause and the remedy.</summary>
public sealed class StartupException(string message, Exception? inner = null) : Exception(message, inner);
