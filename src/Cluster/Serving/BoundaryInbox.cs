using Akka.Actor;
using ChemNet.Cluster.Membership;
using ChemNet.Cluster.Wire;
using ChemNet.RadioMedium.Nodes;

namespace ChemNet.Cluster.Serving;

/// <summary>
/// Hands other workers' boundaries to this worker's regions. It runs on the thread that read them from the network,
/// because waking another would cost more than its work does.
/// </summary>
internal sealed class BoundaryInbox : ReceiveActor
{
    // From a worker that has had a layout which this one has not. They may be from, or for, a new region.
    private readonly List<(int From, BoundaryMessage Boundary)> _early = [];
    private Routes _routes = new(0, 0, [], new Dictionary<int, IActorRef>());

    public BoundaryInbox()
    {
        Receive<MembershipEvent.Message>(
            message => Import(message.From, ClusterMessage.Parser.ParseFrom(message.Bytes).Boundary));
        Receive<Routes>(routes => routes.Epoch > _routes.Epoch, Follow);
        Receive<Routes>(_ => { });
    }

    public static Props Props() => Akka.Actor.Props.Create<BoundaryInbox>().WithDispatcher(InlineDispatcher.Name);

    // A boundary that was not handed on would leave the run waiting for ever.
    protected override void PreRestart(Exception reason, object message)
    {
        Context.Parent.Tell(new Status.Failure(reason));
        base.PreRestart(reason, message);
    }

    private void Import(int from, BoundaryMessage boundary)
    {
        if (boundary.Epoch > _routes.Epoch)
            _early.Add((from, boundary));
        else if (boundary.Epoch >= _routes.Generation && _routes.Owners[boundary.From] == from)
            _routes.Media[boundary.To].Tell(PulseCodec.Decode(boundary), ActorRefs.NoSender);
    }

    private void Follow(Routes routes)
    {
        var early = _early.ToArray();
        _routes = routes;
        _early.Clear();
        foreach (var (from, boundary) in early)
            Import(from, boundary);
    }

    /// <summary>A layout, once the media have been told of it. One that comes after a later one is ignored.</summary>
    /// <param name="Owners">By region: a worker's number.</param>
    /// <param name="Media">By region, for those of this worker.</param>
    public sealed record Routes(int Generation, int Epoch, int[] Owners, IReadOnlyDictionary<int, IActorRef> Media);
}
