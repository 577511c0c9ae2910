using System.Buffers.Binary;
using System.IO.Hashing;

namespace ChemNet.SerialGateway.Wire;

/// <summary>Finds the frames in a stream of bytes. Whatever came before, the next delimiter starts it afresh.</summary>
internal sealed class FrameReader
{
    private readonly byte[] _plain = new byte[Frame.HeaderLength + Frame.LongestBody + Frame.CrcLength];
    private int _taken;
    private bool _isEscaped;
    private bool _isBroken;

    /// <summary>How many runs of bytes between delimiters were not frames.</summary>
    public long Damaged { get; private set; }

    public List<Frame> Read(ReadOnlySpan<byte> bytes)
    {
        List<Frame> frames = [];
        foreach (var value in bytes)
        {
            if (value != Frame.End)
                Take(value);
            else if (Finish() is { } frame)
                frames.Add(frame);
        }
        return frames;
    }

    private void Take(byte value)
    {
        if (_isEscaped)
        {
            _isEscaped = false;
            _isBroken |= value is not (Frame.EscapedEnd or Frame.EscapedEscape);
            value = value == Frame.EscapedEnd ? Frame.End : Frame.Escape;
        }
        else if (value == Frame.Escape)
        {
            _isEscaped = true;
            return;
        }

        if (_taken < _plain.Length)
            _plain[_taken++] = value;
        else
            _isBroken = true;
    }

    private Frame? Finish()
    {
        var plain = _plain.AsSpan(0, _taken);
        var isBroken = _isBroken || _isEscaped;
        (_taken, _isBroken, _isEscaped) = (0, false, false);
        if (plain.IsEmpty && !isBroken)
            return null;
        if (!isBroken && plain.Length >= Frame.HeaderLength + Frame.CrcLength
            && Crc32.HashToUInt32(plain[..^Frame.CrcLength])
            == BinaryPrimitives.ReadUInt32LittleEndian(plain[^Frame.CrcLength..]))
        {
            return new((FrameType)plain[0], plain[1], plain[2], plain[Frame.HeaderLength..^Frame.CrcLength].ToArray());
        }
        Damaged++;
        return null;
    }
}
