using ChemNet.Orchestrator.Cluster.Wire;
using Google.Protobuf;

namespace ChemNet.Orchestrator.Cluster.Transport;

/// <summary>
/// One end of a reliable, ordered stream of letters of any size, over packets that may be lost, repeated or late.
/// Akka.Remote loses whatever is on its way when a connection breaks, so this is go-back-N on top of it.
/// </summary>
internal sealed class Line(Action<Frame> transmit)
{
    private const int FirstPatience = 5;
    private const int MostPatience = 20;

    private readonly Outbox _outbox = new();
    private readonly Inbox _inbox = new();
    private int _bytesToAcknowledge;
    private int _ticksWaited;
    private int _patience = FirstPatience;

    public long BytesSent { get; private set; }

    public long FramesResent { get; private set; }

    /// <summary>Queues a letter. Those queued between two flushes share frames.</summary>
    public void Post(ReadOnlyMemory<byte> letter) => _outbox.Add(letter);

    public void Flush()
    {
        while (_outbox.Pack() is { } frame)
            Transmit(frame);
    }

    /// <returns>The letters that are now complete.</returns>
    public List<ByteString> Receive(Frame frame)
    {
        var letters = _inbox.Open(frame);
        if (frame.Sequence > 0)
            _bytesToAcknowledge += frame.CalculateSize();
        if (_outbox.Acknowledge(frame.Received))
        {
            (_ticksWaited, _patience) = (0, FirstPatience);
            Flush();
        }
        if (_bytesToAcknowledge > 2 * Outbox.FrameBytes)
            Transmit(new Frame());
        return letters;
    }

    /// <summary>Called at a steady rate, to acknowledge on a quiet line and to repeat what got no answer.</summary>
    public void Tick()
    {
        if (_outbox.IsWaiting && ++_ticksWaited >= _patience)
        {
            (_ticksWaited, _patience) = (0, Math.Min(2 * _patience, MostPatience));
            foreach (var frame in _outbox.Unacknowledged)
            {
                FramesResent++;
                Transmit(frame.Clone());
            }
        }
        if (_bytesToAcknowledge > 0)
            Transmit(new Frame());
    }

    private void Transmit(Frame frame)
    {
        frame.Received = _inbox.Received;
        _bytesToAcknowledge = 0;
        BytesSent += frame.CalculateSize();
        transmit(frame);
    }
}
