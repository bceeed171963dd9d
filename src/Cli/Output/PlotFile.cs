using System.Text;
using OxyPlot.SkiaSharp;
using SkiaSharp;

namespace Sequential.Cli;

/// <summary>A figure's file, in the format that its name asks for. Only PNG needs native code and a font.</summary>
internal sealed class PlotFile
{
    private const int PixelsPerPoint = 2;

    private readonly string _path;

    /// <summary>Null for SVG.</summary>
    private readonly string? _pngFont;

    /// <summary>Refuses now, before any long calculation, a format that cannot be drawn.</summary>
    public PlotFile(string path)
    {
        _path = path;
        _pngFont = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".svg" => null,
            ".png" => FindFont(),
            _ => throw Failure.Refused($"--plot: '{path}' must end in .svg or .png."),
        };
    }

    public void Write(Figure figure)
    {
        var bytes = _pngFont is null ? Encoding.UTF8.GetBytes(figure.ToSvg() + "\n") : Png(figure, _pngFont);
        try
        {
            using var file = UserFiles.Create(_path);
            file.Write(bytes);
        }
        catch (IOException fault)
        {
            throw Failure.Refused($"'{_path}' cannot be written: {fault.Message}");
        }
    }

    private static string FindFont()
    {
        try
        {
            var installed = SKFontManager.Default.GetFontFamilies().Where(family => family.Length > 0).ToList();
            string[] preferred = [Theme.Font, "Helvetica", "Liberation Sans", "Noto Sans", "DejaVu Sans"];
            return preferred.Intersect(installed).Concat(installed).FirstOrDefault() ?? throw Failure.Refused(
                "--plot: A PNG needs a font, and none is installed. Install one, such as fonts-liberation, or draw an .svg.");
        }
        catch (Exception fault) when ((fault.InnerException ?? fault) is DllNotFoundException or TypeInitializationException)
        {
            throw Failure.Refused("--plot: PNG cannot be drawn on this platform. Draw an .svg.");
        }
    }

    private static byte[] Png(Figure figure, string font)
    {
        using var bitmap = new SKBitmap(figure.Width * PixelsPerPoint, figure.Height * PixelsPerPoint);
        using var canvas = new SKCanvas(bitmap);
        using var context = new SkiaRenderContext { SkCanvas = canvas, DpiScale = PixelsPerPoint, UseTextShaping = false };
        figure.Render(context, font);
        using var png = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }
}
