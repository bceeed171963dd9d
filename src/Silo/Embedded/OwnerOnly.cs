namespace Sequential.Silo.Embedded;

/// <summary>Folders of our own that no other user may enter.</summary>
internal static class OwnerOnly
{
    /// <summary>Creates the folder, or closes it again after a copy that lost its mode. Parents keep theirs.</summary>
    public static void CreateFolder(string path)
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(path, Mode).UnixFileMode = Mode;
        }
    }

    /// <summary>Deletes a folder that is only litter, and so is never worth a failure.</summary>
    public static void TryDeleteFolder(string path)
    {
        try
        {
            Directory.Delete(path, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // It is gone already, or the process that is still writing to it will remove it.
        }
    }
}
