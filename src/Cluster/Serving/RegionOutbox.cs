using Akka.Actor;
using ChemNet.Cluster.Membership;
using ChemNet.Cluster.Wire;
using ChemNet.Orchestrator.Hosting;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Regions;
using Google.Protobuf;

namespace ChemNet.Cluster.Serving;

/// <summary>Posts what one generation of a worker's regions has to say to other processes.</summary>
internal sealed class RegionOutbox : ReceiveActor
{
    private readonly IActorRef _endpoint;
    private readonly int _number;
    private readonly int _generation;
    private Routes _routes = new(0, []);

    /// <param name="number">This worker's.</param>
    public RegionOutbox(IActorRef endpoint, int number, int generation)
    {
        (_endpoint, _number, _generation) = (endpoint, number, generation);
        Receive<RemoteBoundaries>(Export);
        Receive<HostReport>(report => Report(new() { Report = ReportCodec.Encode(report) }));
        Receive<SavedRegion>(region => Report(new() { Saved = ReportCodec.Encode(region) }, isBulk: true));
        Receive<Inspection>(inspection => Report(new() { Probed = ReportCodec.Encode(inspection) }));
        Receive<HostFailed>(failed => Report(failed.Node is { } node
            ? new() { Failure = failed.Reason, FailedNode = node }
            : new() { Failure = failed.Reason }));
        Receive<Routes>(routes => _routes = routes);
    }

    public static Props Props(IActorRef endpoint, int number, int generation) =>
        Akka.Actor.Props.Create<RegionOutbox>(endpoint, number, generation).WithDispatcher(InlineDispatcher.Name);

    // A message that was not posted would leave the run waiting for ever.
    protected override void PreRestart(Exception reason, object message)
    {
        Report(new() { Failure = reason.Message });
        base.PreRestart(reason, message);
    }

    private void Report(ClusterMessage message, bool isBulk = false)
    {
        message.Generation = _generation;
        _endpoint.Tell(
            new ClusterEndpoint.Post(ClusterEndpoint.Orchestrator, message.ToByteArray(), isBulk), ActorRefs.NoSender);
    }

    private void Export(RemoteBoundaries remote)
    {
        List<ClusterEndpoint.Post> posts = new(remote.Boundaries.Count);
        foreach (var boundary in remote.Boundaries)
        {
            // One for a region that has just moved here was sent before that region's first window.
            if (_routes.Owners[boundary.To] is not (var owner and not WorkerRelay.Nobody) || owner == _number)
                continue;
            var message = new ClusterMessage { Boundary = PulseCodec.Encode(boundary, _routes.Epoch) };
            posts.Add(ClusterEndpoint.Post.Of(owner, message));
        }

        _endpoint.Tell(posts, ActorRefs.NoSender);
    }

    /// <param name="Owners">By region: a worker's number.</param>
    public sealed record Routes(int Epoch, int[] Owners);
}
