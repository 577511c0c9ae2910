using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using ChemNet.Chemistry;

namespace ChemNet.Scenarios.Text;

/// <summary>Tells how a file's bytes stand for text, in one pass that also measures it.</summary>
internal static partial class Encodings
{
    private const int Block = 1 << 16;

    /// <summary>A code page by its name or number, such as windows-1250, latin1, shift_jis or 850.</summary>
    public static Encoding? Find(string name) => int.TryParse(name, out var number)
        ? CodePagesEncodingProvider.Instance.GetEncoding(number)
        : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? name.ToLowerInvariant() switch
        {
            "latin1" or "latin-1" or "iso-8859-1" or "cp1252" => Find("1252"),
            _ => null,
        };

    public static InputException TooLarge(Place file, long mostBytes) =>
        file.Error($"the file holds more than the limit of {mostBytes >> 20} MiB. Cut it down to what the run needs.");

    /// <param name="legacy">What to use for bytes that are not Unicode, if the user has said.</param>
    public static (Encoding Encoding, bool IsGuess) Detect(Stream bytes, Place file, long mostBytes, Encoding? legacy)
    {
        var (block, letters) = (new byte[Block], new char[Block]);
        var length = Fill(bytes, block, file);
        RefuseOtherFormats(block.AsSpan(0, length), file);
        var wide = WideEncoding(block.AsSpan(0, length));
        var isMarked = block.AsSpan().StartsWith(Encoding.UTF8.Preamble);
        var declared = XmlDeclaration().Match(Encoding.Latin1.GetString(block, 0, Math.Min(length, 200)));

        var (isUtf8, hasZero, total, carried) = (true, false, 0L, 0);
        for (; length > 0; length = Fill(bytes, block.AsSpan(carried), file))
        {
            if ((total += length) > mostBytes)
                throw TooLarge(file, mostBytes);
            var read = block.AsSpan(0, carried + length);
            hasZero |= wide is null && read.Contains((byte)0);
            var status = Utf8.ToUtf16(read, letters, out var used, out _, false, isFinalBlock: false);
            isUtf8 &= status != OperationStatus.InvalidData;
            carried = isUtf8 ? read.Length - used : 0;
            read[^carried..].CopyTo(block);
        }

        if (hasZero)
            throw file.Error("this is not a text file: it holds zero bytes. Save it as text, in UTF-8.");
        if (wide is not null || (isUtf8 && carried == 0))
            return (wide ?? Encoding.UTF8, false);
        if (isMarked)
            throw file.Error("the file is marked as UTF-8, but part of it is not. Save it again as UTF-8.");
        return (legacy ?? Find(declared.Groups[1].Value)) is { } known ? (known, false) : (Find("1252")!, true);
    }

    private static int Fill(Stream bytes, Span<byte> block, Place file)
    {
        try
        {
            return bytes.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            throw file.Error("the gzip archive is damaged or cut short. Download or compress it again.");
        }
    }

    private static void RefuseOtherFormats(ReadOnlySpan<byte> start, Place file)
    {
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..])
            throw file.Error("this is a workbook or a zip archive, not text. Save the sheet as CSV, or unzip it.");
        if (start.StartsWith("{\\rtf"u8))
            throw file.Error("this is rich text. Save it as plain text.");
    }

    // Without a mark, UTF-16 shows by the zero half of each Latin letter or digit.
    private static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")]
    private static partial Regex XmlDeclaration();
}
