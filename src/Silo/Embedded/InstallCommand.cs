namespace Sequential.Silo.Embedded;

/// <summary>The command that installs a package on this machine.</summary>
internal static class InstallCommand
{
    /// <summary>Takes the package's name on Debian, and its other names where they differ.</summary>
    public static string For(string apt, string? rpm = null, string? brew = null, string? other = null)
    {
        if (OperatingSystem.IsMacOS())
        {
            return $"brew install {brew ?? apt}";
        }

        var sudo = Environment.IsPrivilegedProcess ? "" : "sudo ";
        return Has("apt-get") ? $"{sudo}apt-get update && {sudo}apt-get install -y {apt}"
            : Has("dnf") ? $"{sudo}dnf install -y {rpm ?? apt}"
            : Has("zypper") ? $"{sudo}zypper install -y {rpm ?? apt}"
            : Has("apk") ? $"{sudo}apk add {other ?? apt}"
            : Has("pacman") ? $"{sudo}pacman -S {other ?? apt}"
            : $"your system's package manager (package {other ?? apt})";
    }

    private static bool Has(string program) => ShortCommand.Find(program) is not null;
}
