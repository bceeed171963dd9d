using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;

namespace Sequential.Charts;

/// <summary>
/// SVG with real text and no style, script or outside reference, so a strict content security policy allows it.
/// </summary>
public static partial class Svg
{
    /// <param name="figure">What to draw.</param>
    /// <param name="id">Starts every id in the drawing. Figures inlined in one page need different ones.</param>
    public static string ToSvg(this Figure figure, string id = "figure")
    {
        using var drawn = new MemoryStream();
        var measurer = new PdfRenderContext(figure.Width, figure.Height, OxyColors.White);
        using (var canvas = new SvgRenderContext(drawn, figure.Width, figure.Height, false, measurer, OxyColors.Undefined, true))
        {
            figure.Render(canvas, Theme.Font);
            canvas.Complete();
            canvas.Flush();
        }

        var svg = XElement.Load(new MemoryStream(drawn.ToArray()));
        foreach (var element in svg.Descendants())
        {
            Tidy(element, id);
        }

        svg.ReplaceAttributes(
            new XAttribute("width", figure.Width),
            new XAttribute("height", figure.Height),
            new XAttribute("viewBox", $"0 0 {figure.Width} {figure.Height}"),
            new XAttribute("font-family", "Arial, Helvetica, 'Liberation Sans', sans-serif"),
            new XAttribute("role", "img"));
        svg.AddFirst(
            new XElement(svg.Name.Namespace + "title", figure.Title), new XElement(svg.Name.Namespace + "desc", figure.Subtitle));
        return svg.ToString();
    }

    private static void Tidy(XElement element, string id)
    {
        foreach (var declaration in element.Attribute("style")?.Value.Split(';') ?? [])
        {
            if (declaration.Split(':', StringSplitOptions.TrimEntries) is [var property, var value])
            {
                element.SetAttributeValue(property, value);
            }
        }

        // OxyPlot's dashes are in line widths, but it writes them as if they were pixels.
        if (element.Attribute("stroke-dasharray") is { } dashes && (double?)element.Attribute("stroke-width") is { } width)
        {
            dashes.Value =
                string.Join(',', dashes.Value.Split(',').Select(dash => XmlConvert.ToString(XmlConvert.ToDouble(dash) * width)));
        }

        element.SetAttributeValue("style", null);
        element.SetAttributeValue("font-family", null);
        element.SetAttributeValue("dominant-baseline", null);
        foreach (var attribute in element.Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => $"{id}-{attribute.Value}",
                "clip-path" => attribute.Value.Replace("#", $"#{id}-", StringComparison.Ordinal),
                _ => NeedlessDigits().Replace(attribute.Value, ""),
            };
        }
    }

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex NeedlessDigits();
}
