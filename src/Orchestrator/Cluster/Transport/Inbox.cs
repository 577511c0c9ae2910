using ChemNet.Orchestrator.Cluster.Wire;
using Google.Protobuf;

namespace ChemNet.Orchestrator.Cluster.Transport;

/// <summary>Puts letters together again, each once and in order, however their frames arrive.</summary>
internal sealed class Inbox
{
    private MemoryStream? _unfinished;

    /// <summary>Every frame up to this one has been opened.</summary>
    public long Received { get; private set; }

    /// <summary>
    /// The letters that a frame completes. A frame out of turn is ignored: its sender will repeat it.
    /// </summary>
    public List<ByteString> Open(Frame frame)
    {
        List<ByteString> letters = [];
        if (frame.Sequence != Received + 1)
            return letters;

        Received++;
        foreach (var (index, part) in frame.Parts.Index())
        {
            if (frame.Continues && index == frame.Parts.Count - 1)
            {
                part.WriteTo(_unfinished ??= new());
            }
            else if (_unfinished is { } whole)
            {
                part.WriteTo(whole);
                letters.Add(UnsafeByteOperations.UnsafeWrap(whole.GetBuffer().AsMemory(0, (int)whole.Length)));
                _unfinished = null;
            }
            else
            {
                letters.Add(part);
            }
        }
        return letters;
    }
}
