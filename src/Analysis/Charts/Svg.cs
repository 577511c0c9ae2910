using System.Security.Cryptography;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;

namespace ChemNet.Analysis.Charts;

/// <summary>OxyPlot's SVG, made fit to share a page with other figures and to scale with it.</summary>
internal static partial class Svg
{
    public static string Of(PlotModel model, string title, int width, int height)
    {
        using var drawn = new MemoryStream();
        using (var canvas = new Canvas(drawn, width, height))
        {
            model.ResetAllAxes();
            ((IPlotModel)model).Update(updateData: true);
            ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, width, height));
            canvas.Complete();
            canvas.Flush();
        }
        if (model.GetLastPlotException() is { } failure)
            throw new InvalidOperationException($"The chart '{title}' cannot be drawn.", failure);

        var bytes = drawn.ToArray();
        var svg = XElement.Load(new MemoryStream(bytes));
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Printable(title));

        // Every figure numbers its clip paths from 1, and on one page their ids would clash.
        var prefix = "c" + Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 4);
        foreach (var attribute in svg.Descendants().Attributes())
            attribute.Value = SpareDigits().Replace(attribute.Value, "")
                .Replace("clipPath", prefix, StringComparison.Ordinal);
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>A user's text without the characters that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    // A hundredth of a pixel is fine enough, and the rest would be a fifth of the file.
    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex SpareDigits();

    private sealed class Canvas(Stream into, int width, int height)
        : SvgRenderContext(into, width, height, true, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
    {
        // The PDF measurer answers in points, where SVG counts pixels.
        private const double PixelsPerPoint = 96.0 / 72;

        // The reader's font is unknown. OxyPlot knows Arial's Latin widths, and the widest usual stand-in needs more.
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var latin = base.MeasureText(text, "Arial", fontSize * PixelsPerPoint, fontWeight);
            return new(1.14 * latin.Width + fontSize * (text?.Count(letter => letter > 255) ?? 0), latin.Height);
        }
    }
}
