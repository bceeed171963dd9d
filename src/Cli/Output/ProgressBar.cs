using System.Diagnostics;

namespace Sequential.Cli;

/// <summary>
/// One line on standard error, shown only on a terminal and only once the wait is noticeable, and wiped at the end.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Cells = 30;

    private readonly Lock _lock = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private TimeSpan _nextDrawing = TimeSpan.FromMilliseconds(300);
    private int _drawn;

    public void Show(string activity, double fraction)
    {
        lock (_lock)
        {
            var elapsed = Stopwatch.GetElapsedTime(_started);
            if (elapsed < _nextDrawing || Console.IsErrorRedirected)
            {
                return;
            }

            var filled = (int)(Math.Clamp(fraction, 0, 1) * Cells);
            var line = $"{activity} [{new string('#', filled)}{new string('.', Cells - filled)}] {(int)(fraction * 100)}%";
            Console.Error.Write($"\r{line.PadRight(_drawn)}");
            _drawn = Math.Max(_drawn, line.Length);
            _nextDrawing = elapsed + TimeSpan.FromMilliseconds(100);
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _nextDrawing = TimeSpan.MaxValue;
            if (_drawn > 0)
            {
                Console.Error.Write($"\r{new string(' ', _drawn)}\r");
            }
        }
    }
}
