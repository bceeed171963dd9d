namespace Sequential.Cli;

internal sealed class ImportProgressBar(ProgressBar bar) : IProgress<ImportProgress>
{
    public void Report(ImportProgress value) => bar.Show(value.Stage, (double)value.Done / Math.Max(1, value.Total));
}
