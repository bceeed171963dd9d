using Sequential.Silo.Embedded;

namespace Sequential.Platform.Tests.Embedded;

public sealed class BoundedLogTests
{
    [Fact]
    public void A_full_log_keeps_its_latest_lines_in_two_files()
    {
        using var folder = new TemporaryFolder();
        var log = new BoundedLog(folder.Combine("log"), maxBytes: 9);

        for (var line = 10; line < 21; line++)
        {
            log.Append($"{line}");
        }

        Assert.Equal(["19\n20\n", "16\n17\n18\n"], Directory.GetFiles(folder.Path).Order().Select(File.ReadAllText));
    }
}
