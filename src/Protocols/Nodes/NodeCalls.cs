using System.Runtime.CompilerServices;
using ChemNet.Chemistry.Kinetics;
using ChemNet.Core;
using ChemNet.Protocols.Pulses;

namespace ChemNet.Protocols.Nodes;

/// <summary>
/// A message from a medium to one of its nodes. The node runs on the medium's thread (<see cref="InlineDispatcher"/>)
/// and writes its answer into the message, which saves a reply and an allocation for each sensor in each window.
/// A node must not block, and may keep no message but its <see cref="Boot"/>.
/// </summary>
public abstract class NodeCall
{
    /// <summary>A node that leaves this false is taken for dead.</summary>
    public bool IsAnswered { get; set; }

    /// <summary>What the node threw, on its way to its supervisor. The medium takes it away.</summary>
    public Exception? Failure { get; set; }

    /// <summary>Whatever the node has to report, or null. The medium takes it away.</summary>
    public List<NodeNote>? Notes { get; set; }

    public void Report(NodeNote note) => (Notes ??= []).Add(note);
}

/// <summary>The first message that a node gets.</summary>
/// <param name="key">Made from the node's id, to name its random streams.</param>
/// <param name="neighbours">The nodes at the far end of its links.</param>
public sealed class Boot(
    Instant at, int node, ulong key, double reading, int inDegree, ReadOnlyMemory<int> neighbours) : NodeCall
{
    public Instant At => at;

    public int Node => node;

    public ulong Key => key;

    public double Reading => reading;

    public int InDegree => inDegree;

    public ReadOnlyMemory<int> Neighbours => neighbours;

    /// <summary>For <see cref="PrefetchHints"/>. The node may add to this.</summary>
    public List<object> Hints { get; } = new(PrefetchHints.Count);
}

/// <summary>Runs one window: here is what you hear in it; what do you send?</summary>
public sealed class Advance : NodeCall
{
    private InlineArray8<Sensor?> _awaiting;

    public Instant From { get; set; }

    public Instant To { get; set; }

    /// <summary>In time order, and all within the window.</summary>
    public Buffer<Arrival> Arrivals { get; } = new();

    /// <summary>For the pulses that start within the window, in time order. They may end after it.</summary>
    public Buffer<Pulse> Sent { get; } = new();

    /// <summary>What the arrivals' payloads point into.</summary>
    public Buffer<double> HeardValues { get; set; } = new();

    /// <summary>What the payloads of the pulses that are sent point into.</summary>
    public Buffer<double> SentValues { get; } = new();

    /// <summary>For the times at which the receiver goes off or on again, in order. It is on at first.</summary>
    public Buffer<Instant> Switches { get; } = new();

    /// <summary>The node is not called for windows that end at or before this, unless it hears something.</summary>
    public Instant WakeAt { get; set; }

    /// <summary>A running count, to which the node adds.</summary>
    public long Reactions { get; set; }

    /// <inheritdoc cref="Reactions"/>
    public long Unsent { get; set; }

    /// <summary>
    /// A sensor may add one job to this, and put itself in <see cref="Awaiting"/>. Its handling of the window is then
    /// suspended, as at an await, and goes on in <see cref="Sensor.Resume"/>. It gets no other call in between.
    /// </summary>
    public VesselBatch Batch { get; set; } = VesselBatch.OfThisThread;

    /// <summary>By job in the batch.</summary>
    public Span<Sensor?> Awaiting => _awaiting;

    /// <summary>Working space, which a region's sensors share so that it stays in the cache.</summary>
    internal Firing[] Firings { get; } = new Firing[Vessel.StretchLength];
}

/// <summary>Gives a node what it threw in <see cref="Sensor.Resume"/>, to be treated as any failure of its.</summary>
public sealed class ResumeFailed(Exception cause) : NodeCall
{
    public Exception Cause => cause;
}

public sealed class Observe : NodeCall
{
    public Instant At { get; set; }

    /// <summary>
    /// In the user's units. NaN for a node that is there but not taking part, such as an unplugged board.
    /// </summary>
    public double Estimate { get; set; }

    /// <summary>Set only by a node that takes its own reading.</summary>
    public double? Reading { get; set; }

    /// <inheritdoc cref="Sensor.ReceiverOffUntil"/>
    public Duration ReceiverOff { get; set; }
}

public sealed class SetReading(Instant at, double reading) : NodeCall
{
    public Instant At => at;

    public double Reading => reading;
}

/// <inheritdoc cref="Command.Fault"/>
public sealed class SetFault(Instant at, double? error) : NodeCall
{
    public Instant At => at;

    public double? Error => error;
}

/// <summary>For a protocol that follows its links as they change.</summary>
public sealed class SetNeighbours(ReadOnlyMemory<int> neighbours) : NodeCall
{
    public ReadOnlyMemory<int> Neighbours => neighbours;
}

/// <summary>Saves a node, or restores one that has just booted. A node that cannot be saved lives on.</summary>
public sealed class SaveOrRestoreNode : NodeCall
{
    public StateArchive State { get; set; } = StateArchive.ForSaving();
}

/// <summary>Asks for a node's inner state, without changing it.</summary>
public sealed class Inspect : NodeCall
{
    /// <summary>By species.</summary>
    public Dictionary<string, double> Molecules { get; } = [];
}
