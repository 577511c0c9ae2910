using ChemNet.Orchestrator.Cluster.Transport;

namespace ChemNet.Orchestrator.Cluster.Leading;

/// <summary>Where a run finds its workers.</summary>
/// <param name="Local">How many worker processes to start on this machine.</param>
/// <param name="Awaited">How many others to wait for.</param>
/// <param name="Say">Takes sentences for the user while the run is waiting.</param>
internal sealed record ClusterOptions(Station Station, Security Security, int Local, int Awaited, Action<string> Say)
{
    /// <summary>For each local worker; null to share out the cores.</summary>
    public int? Threads { get; init; }

    /// <summary>Null to wait for the others for ever.</summary>
    public TimeSpan? WaitAtMost { get; init; }
}
