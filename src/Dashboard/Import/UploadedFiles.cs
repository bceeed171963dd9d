namespace Sequential.Dashboard;

/// <summary>The files of one form, each with the field that it came in.</summary>
internal sealed class UploadedFiles : IAsyncDisposable
{
    private readonly List<(string Field, InputFile File)> _files = [];

    public IReadOnlyList<(string Field, InputFile File)> All => _files;

    /// <summary>A file that was chosen with its folder has that folder in its name. The name is never opened.</summary>
    public static UploadedFiles Of(PageRequest request)
    {
        var files = new UploadedFiles();
        foreach (var posted in request.Context.Request.Form.Files)
        {
            files.Add(posted.Name, new(Text.Printable(posted.FileName), posted.OpenReadStream()));
        }

        return files;
    }

    public void Add(string field, InputFile file) => _files.Add((field, file));

    public List<InputFile> In(FormField field) => [.. _files.Where(one => one.Field == field.Name).Select(one => one.File)];

    public async ValueTask DisposeAsync()
    {
        foreach (var (_, file) in _files)
        {
            await file.Content.DisposeAsync();
        }
    }
}
