using System.Runtime.InteropServices;

namespace Sequential.Cli;

/// <summary>Shows a calculation's progress, and lets Ctrl-C stop it tidily. A quick one pays for neither.</summary>
internal sealed class SolveProgress : IProgress<double>, IDisposable
{
    private const int QuickMilliseconds = 100;

    private readonly long _started = Environment.TickCount64;
    private readonly CancellationTokenSource _interrupted = new();
    private readonly ProgressBar _bar = new();
    private PosixSignalRegistration? _ctrlC, _terminate;

    public CancellationToken Interrupted => _interrupted.Token;

    public void Report(double value)
    {
        if (Environment.TickCount64 - _started > QuickMilliseconds)
        {
            // Until now there was no bar to wipe, so Ctrl-C could simply end the process.
            _ctrlC ??= PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
            _terminate ??= PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
            _bar.Show("Calculating", value);
        }
    }

    public void Dispose()
    {
        _ctrlC?.Dispose();
        _terminate?.Dispose();
        _bar.Dispose();
        _interrupted.Dispose();
    }

    private void Interrupt(PosixSignalContext signal)
    {
        // A second Ctrl-C ends the process at once.
        signal.Cancel = !_interrupted.IsCancellationRequested;
        _interrupted.Cancel();
    }
}
