namespace Sequential.Silo.Embedded;

/// <summary>The command that installs a package on this machine.</summary>
internal static class InstallCommand
{
    private static readonly string[] PackageManagers = ["apt-get", "dnf", "zypper", "apk", "pacman"];

    /// <summary>Takes the package's name on Debian, and its other names where they differ.</summary>
    public static string For(string apt, string? rpm = null, string? brew = null, string? other = null)
    {
        if (OperatingSystem.IsMacOS())
        {
            return $"brew install {brew ?? apt}";
        }

        var sudo = Environment.IsPrivilegedProcess ? "" : "sudo ";
        return Array.Find(PackageManagers, program => ShortCommand.Find(program) is not null) switch
        {
            "apt-get" => $"{sudo}apt-get update && {sudo}apt-get install -y {apt}",
            "dnf" => $"{sudo}dnf install -y {rpm ?? apt}",
            "zypper" => $"{sudo}zypper install -y {rpm ?? apt}",
            "apk" => $"{sudo}apk add {other ?? apt}",
            "pacman" => $"{sudo}pacman -S {other ?? apt}",
            _ => $"your system's package manager (package {other ?? apt})",
        };
    }
}
