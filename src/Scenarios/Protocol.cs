using ChemNet.Chemistry;
using ChemNet.RadioMedium;

namespace ChemNet.Scenarios;

/// <summary>What every sensor runs.</summary>
internal sealed record Protocol
{
    public const string RandomizedGossip = "gossip-randomized";
    public const string BroadcastGossip = "gossip-broadcast";

    /// <summary>A built-in protocol's name, or the name of the user's reaction file.</summary>
    public required string Kind { get; init; }

    /// <summary>Null for the gossip protocols, which are not chemical. Otherwise it has an estimate.</summary>
    public required ReactionNetwork? Network { get; init; }

    /// <summary>
    /// The network's parameters; for gossip, <c>mu</c> (ticks a second) and, if broadcast, <c>mix</c>.
    /// </summary>
    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    /// <summary>Molecules per unit of reading.</summary>
    public required double Scale { get; init; }

    /// <summary>Added to a reading before it is scaled, and taken off the estimate again.</summary>
    public double Offset { get; init; }

    /// <summary>Multiplies every rate.</summary>
    public double Tempo { get; init; } = 1;

    public Timing Timing { get; init; }

    /// <summary>A whole number of windows before t = 0.</summary>
    public required Duration WarmUp { get; init; }

    /// <summary>
    /// If not zero, sensors are not told their degree: they learn it by counting pulses for this long, a whole number
    /// of windows, before the warm-up.
    /// </summary>
    public Duration CountDegreeFor { get; init; }

    /// <summary>A species with more molecules than this at one sensor has exploded, which fails the run.</summary>
    public required double MaxMolecules { get; init; }

    public Surroundings SurroundingsOf(Topology topology, int node, double reading) =>
        new((reading + Offset) * Scale, Scale, topology.InDegree(node), topology.OutDegree(node));
}
