using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Sequential.Silo;

/// <summary>The files of a request, spooled to disk: the parts of its form, or else its body.</summary>
internal sealed class SentFiles : IAsyncDisposable
{
    private const int MostFiles = 2_000;

    /// <summary>Room for the parts' headers, beside the files.</summary>
    private const long FormBytes = 2 << 20;

    private static readonly Refusal NotAForm =
        Refusal.Invalid("", "The body is not a whole form of the type multipart/form-data.");

    private readonly List<SentFile> _files = [];

    public IReadOnlyList<SentFile> All => _files;

    public static bool IsForm(HttpRequest request) =>
        request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true;

    /// <returns>Why they cannot be taken, or null.</returns>
    public async Task<Refusal?> ReadAsync(HttpRequest request)
    {
        var cancellation = request.HttpContext.RequestAborted;
        if (!IsForm(request))
        {
            request.LimitBody(FileLimits.MaxBytes);
            return await AddAsync(part: null, request.GetTypedHeaders().ContentDisposition, request.Body, cancellation);
        }

        request.LimitBody(FileLimits.MaxBytes + FormBytes);
        if (HeaderUtilities.RemoveQuotes(request.GetTypedHeaders().ContentType?.Boundary ?? "").Value is not [_, ..] boundary)
        {
            return NotAForm;
        }

        try
        {
            return await ReadPartsAsync(new(boundary, request.Body), cancellation);
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException { HResult: < 0 } and not BadHttpRequestException)
        {
            // An error of the disk has the system's own, positive, number.
            return NotAForm;
        }
    }

    /// <summary>Refuses a form that has other parts than these, or one of them twice, or lacks the first.</summary>
    public Refusal? Expect(params string[] parts)
    {
        var isRight = _files is [{ Part: null }] || (Find(parts[0]) is not null
            && _files.TrueForAll(file => parts.Contains(file.Part))
            && _files.DistinctBy(file => file.Part).Count() == _files.Count);
        return isRight
            ? null
            : Refusal.Invalid("", "Send the file itself as the body, with curl --data-binary @FILE, or else a form that has the "
                + $"part {Text.Quote(parts[0])}, and perhaps {Listing.Of(parts[1..])}.");
    }

    /// <summary>That part of the form, or else the body.</summary>
    public SentFile Main(string part) => Find(part) ?? _files[0];

    public SentFile? Find(string part) => _files.Find(file => file.Part == part);

    public async ValueTask DisposeAsync()
    {
        foreach (var file in _files)
        {
            await file.Content.DisposeAsync();
        }
    }

    private async Task<Refusal?> ReadPartsAsync(MultipartReader reader, CancellationToken cancellation)
    {
        while (await reader.ReadNextSectionAsync(cancellation) is { } section)
        {
            if (_files.Count == MostFiles)
            {
                return Refusal.TooLarge("", "A request can hold at most 2,000 files.");
            }

            var disposition = section.GetContentDispositionHeader();
            if (await AddAsync(disposition?.Name.Value ?? "", disposition, section.Body, cancellation) is { } refusal)
            {
                return refusal;
            }
        }

        return _files.Count == 0 ? NotAForm : null;
    }

    private async Task<Refusal?> AddAsync(
        string? part, ContentDispositionHeaderValue? disposition, Stream body, CancellationToken cancellation)
    {
        var spooled = await SpooledFile.CopyAsync(body, cancellation);
        if (!spooled.IsRefused)
        {
            var name = disposition?.FileNameStar.Value ?? disposition?.FileName.Value;
            _files.Add(new(part, string.IsNullOrWhiteSpace(name) ? null : Text.Printable(name), spooled.Value));
        }

        return spooled.Refusal;
    }
}

/// <summary>A file in a request.</summary>
/// <param name="Part">Its field in the form, or null if it is the whole body.</param>
/// <param name="Name">What its sender calls it. It is only ever shown, and never opened.</param>
/// <param name="Content">Its bytes.</param>
internal sealed record SentFile(string? Part, string? Name, Stream Content)
{
    public InputFile ToInput() => new(Name ?? Part ?? "the file", Content);
}
