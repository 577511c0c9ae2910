using System.Net;
using System.Text;
using System.Xml;
using OxyPlot;

namespace ChemNet.Analysis.Charts;

/// <summary>OxyPlot's SVG, made fit to share a page with other figures and to scale with it.</summary>
internal static class Svg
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

        var svg = Encoding.UTF8.GetString(drawn.ToArray());
        var body = Rounded(svg.AsSpan(svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length));

        // Every figure numbers its clip paths from 1, and on one page their ids would clash.
        var prefix = $"c{body.Aggregate(0u, (hash, letter) => unchecked(hash * 31 + letter)):x}-";
        body = body.Replace("id=\"clipPath", $"id=\"{prefix}", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{prefix}", StringComparison.Ordinal);
        var label = WebUtility.HtmlEncode(Printable(title));
        return $"<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{label}\"{body}";
    }

    /// <summary>A user's text without the characters that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    // A hundredth of a pixel is fine enough, and the rest would be a fifth of the file. Text keeps its digits.
    private static string Rounded(ReadOnlySpan<char> markup)
    {
        var kept = new StringBuilder(markup.Length);
        var (inTag, decimals) = (true, -1);
        foreach (var letter in markup)
        {
            inTag = letter == '<' || (inTag && letter != '>');
            decimals = letter == '.' ? 0 : decimals >= 0 && char.IsAsciiDigit(letter) ? decimals + 1 : -1;
            if (!inTag || decimals <= 2)
                kept.Append(letter);
        }
        return kept.ToString();
    }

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
