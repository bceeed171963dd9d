namespace Sequential.Cli;

internal sealed class AddStudiesCommand : UploadCommand<ImportedStudies>
{
    public AddStudiesCommand()
        : base(
            "add", "Register the studies in a file. For those registered already, only the description can change.",
            FileFlags.File("FILE", "The studies"), new("imports/studies"),
            "studies add examples/divalproex_studies.csv")
    {
        this.AddFileFlags(reports: false);
        this.AddFormats();
    }

    protected override FileRemarks Remarks(ImportedStudies result) => FileRemarks.Of(result);

    protected override void Print(ImportedStudies result, Format format)
    {
        if (format == Format.Csv)
        {
            StudyOutput.PrintList(result.Studies, format);
            return;
        }

        Console.WriteLine($"{Wording.Count(result.Studies.Count, "study", "studies")}: "
            + $"{result.Added:N0} added, {result.Edited:N0} edited, {result.Unchanged:N0} unchanged.");
    }
}
