using ChemNet.Core;

namespace ChemNet.Protocols.Nodes;

/// <summary>A consensus protocol at one node. It has no clock and no I/O: time and pulses are passed in.</summary>
public abstract class Sensor
{
    /// <summary>In the user's units.</summary>
    public abstract double Estimate { get; }

    /// <summary>By species. Empty for a protocol that is not chemical.</summary>
    public virtual IEnumerable<(string Species, double Count)> Molecules => [];

    /// <summary>For <see cref="PrefetchHints"/>.</summary>
    public virtual IEnumerable<object> Hints => [];

    /// <summary>What it reports at the start of a window: its estimate, or a running average of that.</summary>
    public virtual double EstimateAt(Instant at) => Estimate;

    /// <summary>How long it has had its receiver off since it booted.</summary>
    public virtual Duration ReceiverOffUntil(Instant at) => Duration.Zero;

    /// <summary>Takes in what is heard during a window, and fills in what is sent.</summary>
    public abstract void Advance(Advance window);

    /// <summary>Finishes a window, once the batch has run the job that <see cref="Advance"/> added to it.</summary>
    public virtual void Resume(Advance window, int job)
    {
    }

    /// <inheritdoc cref="Protocol.FollowsLinks"/>
    public virtual void Relink(ReadOnlyMemory<int> neighbours)
    {
    }

    public abstract void Read(Instant at, double reading);

    /// <summary>
    /// Holds the state at 1 + <paramref name="error"/> times its present value, or lets it go if null.
    /// </summary>
    public abstract void Fault(Instant at, double? error);

    /// <summary>
    /// Keeps every field that changes. A sensor is restored into one that has just been started with the same
    /// <see cref="Boot"/> as the saved one was, so what follows from that and from the scenario needs no saving.
    /// </summary>
    public abstract void SaveOrRestore(StateArchive state);
}
