using ChemNet.Orchestrator.Cluster.Wire;
using Google.Protobuf;

namespace ChemNet.Orchestrator.Cluster.Transport;

/// <summary>Packs letters into numbered frames, and keeps each frame until the other end has it.</summary>
internal sealed class Outbox
{
    /// <summary>Half of Akka's limit, beyond which it would drop the frame and say nothing.</summary>
    public const int FrameBytes = 64_000;

    // Heartbeats share the connection, and must not queue behind more than this.
    private const int WindowBytes = 8 * FrameBytes;
    private const int PartOverhead = 4;

    private readonly Queue<ReadOnlyMemory<byte>> _letters = new();
    private readonly Queue<(Frame Frame, int Bytes)> _unacknowledged = new();
    private int _packedOfFirst;
    private int _bytesInFlight;
    private long _sequence;

    public IEnumerable<Frame> Unacknowledged => _unacknowledged.Select(sent => sent.Frame);

    public bool IsWaiting => _unacknowledged.Count > 0;

    public void Add(ReadOnlyMemory<byte> letter) => _letters.Enqueue(letter);

    /// <summary>The next frame to send, or null if there is nothing to say or too much is on its way.</summary>
    public Frame? Pack()
    {
        if (_letters.Count == 0 || _bytesInFlight >= WindowBytes)
            return null;

        var frame = new Frame { Sequence = ++_sequence };
        var bytes = 0;
        while (bytes + PartOverhead < FrameBytes && _letters.TryPeek(out var letter))
        {
            var length = Math.Min(letter.Length - _packedOfFirst, FrameBytes - bytes - PartOverhead);
            frame.Parts.Add(UnsafeByteOperations.UnsafeWrap(letter.Slice(_packedOfFirst, length)));
            bytes += length + PartOverhead;
            _packedOfFirst += length;
            frame.Continues = _packedOfFirst < letter.Length;
            if (!frame.Continues)
                (_, _packedOfFirst) = (_letters.Dequeue(), 0);
        }
        _unacknowledged.Enqueue((frame, bytes));
        _bytesInFlight += bytes;
        return frame;
    }

    /// <returns>Whether this was news.</returns>
    public bool Acknowledge(long received)
    {
        var before = _unacknowledged.Count;
        while (_unacknowledged.TryPeek(out var oldest) && oldest.Frame.Sequence <= received)
            _bytesInFlight -= _unacknowledged.Dequeue().Bytes;
        return _unacknowledged.Count < before;
    }
}
