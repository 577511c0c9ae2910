using System.Net;
using Akka.Actor;
using ChemNet.Cluster.Membership;
using ChemNet.Cluster.Wire;
using ChemNet.Core;
using ChemNet.Orchestrator.Boards;
using ChemNet.Orchestrator.Hosting;
using ChemNet.RadioMedium.Regions;
using Serilog;

namespace ChemNet.Cluster.Serving;

/// <summary>
/// Turns what the orchestrator says into work for the regions. Each generation of regions has a host and an
/// outbox of its own, so that what the old ones still say is not taken for the new.
/// </summary>
internal sealed class WorkerRelay : ReceiveActor, IDisposable
{
    public const int Nobody = 0;

    private readonly Action<string> _say;
    private readonly IActorRef _inbox = Context.ActorOf(BoundaryInbox.Props(), "inbox");
    private LayoutMessage _layout = new();
    private int _generation;
    private MediumSetup? _setup;
    private IActorRef _endpoint = ActorRefs.Nobody;
    private IActorRef _host = ActorRefs.Nobody;
    private IActorRef _outbox = ActorRefs.Nobody;
    private AttachedBoards? _attached;
    private int _number;
    private TimeSpan _clockAhead;

    public WorkerRelay(Action<string> say)
    {
        _say = say;
        Receive<MembershipEvent.Message>(message => Read(ClusterMessage.Parser.ParseFrom(message.Bytes)));
        Receive<MembershipEvent.Clock>(clock => _clockAhead = clock.Ahead);
        Receive<MembershipEvent.Admitted>(Admit);
        Receive<FindInbox>(_ => Sender.Tell(_inbox));
        Receive<Status.Failure>(failure => Answer(new() { Failure = failure.Cause.Message }));
        Receive<Finish>(LetGo);
    }

    public static Props Props(Action<string> say) => Akka.Actor.Props.Create<WorkerRelay>(say);

    public void Dispose() => Interlocked.Exchange(ref _attached, null)?.Dispose();

    // A message that was not acted on would leave the run waiting for ever.
    protected override void PreRestart(Exception reason, object message)
    {
        Log.Debug(reason, "The relay failed");
        Answer(new() { Failure = reason.Message });
        base.PreRestart(reason, message);
    }

    private static IEnumerable<int> Vacant(LayoutMessage layout) =>
        Enumerable.Range(0, layout.Owners.Count).Where(region => layout.Owners[region] == Nobody);

    private void Admit(MembershipEvent.Admitted admitted)
    {
        _endpoint = admitted.Endpoint;
        _number = admitted.Number;
    }

    private void Answer(ClusterMessage message) =>
        _endpoint.Tell(ClusterEndpoint.Post.Of(ClusterEndpoint.Orchestrator, message), ActorRefs.NoSender);

    private void Read(ClusterMessage message)
    {
        if (message.Stage is { } stage)
            _host.Tell(StageCodec.Decode(stage, _clockAhead));
        else if (message.Layout is { } layout)
            Adopt(layout, message.Generation);
        else if (message.HasProbe)
            _host.Tell(new InspectNode(message.Probe));
        else
            SetUp(message.Setup);
    }

    private void SetUp(SetupMessage setup)
    {
        try
        {
            _setup = SetupCodec.Decode(setup, Hold);
            Answer(new() { IsSetUp = true });
        }
        catch (InputException bad)
        {
            Answer(new() { Mistake = BoardCodec.Encode(bad) });
        }
    }

    private AttachedBoards Hold(IEnumerable<BoardPlan> boards) =>
        _attached = new AttachedBoards(boards, recording: null, CancellationToken.None);

    private void LetGo(Finish finish)
    {
        Dispose();
        Sender.Tell(finish);
        Context.Stop(Self);
    }

    private void StartGeneration(int generation)
    {
        foreach (var old in Context.GetChildren().Except([_inbox]).ToList())
            Context.Stop(old);
        _generation = generation;
        _layout.Owners.Clear();
        _outbox = Context.ActorOf(RegionOutbox.Props(_endpoint, _number, generation), $"outbox-{generation}");
        _host = Context.ActorOf(RegionHost.Props(_setup!, _outbox.Tell, _outbox), $"host-{generation}");
    }

    private void Adopt(LayoutMessage layout, int generation)
    {
        if (generation != _generation)
            StartGeneration(generation);
        var (before, start) = (_layout, new Instant(layout.Start));
        _layout = layout;
        foreach (var gone in before.Addresses.Keys.Except(layout.Addresses.Keys))
            _endpoint.Tell(new WorkerEndpoint.Forget(gone), ActorRefs.NoSender);
        foreach (var (number, address) in layout.Addresses.Where(peer => peer.Key != _number))
            _endpoint.Tell(new WorkerEndpoint.Meet(number, IPEndPoint.Parse(address)), ActorRefs.NoSender);
        _outbox.Tell(new RegionOutbox.Routes(layout.Epoch, [.. layout.Owners]));

        if (layout.Plans.Count > 0)
        {
            _host.Tell(new AddRegions([.. layout.Plans.Select(plan => SetupCodec.Decode(plan, start))]));
            _say($"Took on {layout.Plans.Sum(plan => plan.InDegrees.Count):N0} sensors.");
            layout.Plans.Clear();
        }

        _host.Tell(new RegionsLost([.. Vacant(layout)], Instant.Never));
        _host.Tell(new RegionsLost([.. Vacant(before).Except(Vacant(layout))], start));

        var (epoch, owners) = (layout.Epoch, layout.Owners.ToArray());
        _host.Ask<ConnectRegions>(new ListRegions()).PipeTo(
            _inbox, success: regions => new BoundaryInbox.Routes(generation, epoch, owners, regions.Local));
    }

    /// <summary>Asks for the actor that takes what other workers send.</summary>
    public sealed record FindInbox;

    /// <summary>Stops the boards and frees their ports. It is sent back when that is done.</summary>
    public sealed record Finish;
}
