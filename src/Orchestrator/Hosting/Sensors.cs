using Akka.Actor;
using ChemNet.NodeActor;
using ChemNet.RadioMedium;
using ChemNet.Scenarios;

namespace ChemNet.Orchestrator.Hosting;

internal static class Sensors
{
    /// <summary>The actor that runs a scenario's protocol.</summary>
    public static Props PropsOf(long seed, Protocol protocol, Radio radio, double driftPpm) => SensorActor.Props(
        protocol.Network is { } network
            ? new ChemicalSetup(
                seed, radio, protocol.Tempo, driftPpm, network, protocol.Scale, protocol.Offset, protocol.Timing,
                protocol.MaxMolecules, WarmUpFrom: Instant.Zero - protocol.WarmUp)
            : new GossipSetup(
                seed, radio, protocol.Tempo, driftPpm, protocol.Parameters["mu"],
                protocol.Kind == Protocol.BroadcastGossip ? protocol.Parameters["mix"] : null));
}
