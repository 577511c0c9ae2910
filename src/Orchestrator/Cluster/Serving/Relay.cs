using System.Net;
using Akka.Actor;
using ChemNet.Chemistry;
using ChemNet.Orchestrator.Boards;
using ChemNet.Orchestrator.Cluster.Membership;
using ChemNet.Orchestrator.Cluster.Wire;
using ChemNet.Orchestrator.Hosting;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Regions;
using Serilog;
using Letters = ChemNet.Orchestrator.Cluster.Wire.Letters;

namespace ChemNet.Orchestrator.Cluster.Serving;

/// <summary>
/// Stands between a worker's desk and its regions: letters in, messages out, and the other way round.
/// </summary>
internal sealed class Relay : ReceiveActor, IDisposable
{
    private const int Nobody = 0;

    private readonly Action<string> _say;

    // Pulses from a worker that has had a layout which this one has not. They may be from, or for, a new region.
    private readonly List<(int From, Letters.Boundary Boundary)> _early = [];
    private Letters.Layout _layout = new();
    private IActorRef? _desk;
    private IActorRef _host = ActorRefs.Nobody;
    private Rack? _rack;
    private int _number;
    private TimeSpan _clockAhead;

    public Relay(Action<string> say)
    {
        _say = say;
        Receive<Boundary>(Export);
        Receive<News.Letter>(letter => Read(letter.From, Letters.Letter.Parser.ParseFrom(letter.Bytes)));
        Receive<HostReport>(report => Send(Desk.Orchestrator, new() { Report = ReportCodec.Encode(report) }));
        Receive<News.Clock>(clock => _clockAhead = clock.Ahead);
        Receive<Probed>(probed => Send(Desk.Orchestrator, new() { Probed = ReportCodec.Encode(probed) }));
        Receive<HostFailed>(failed => Send(Desk.Orchestrator, new() { Failure = failed.Reason }));
        Receive<News.Admitted>(admitted => (_desk, _number) = (admitted.Desk, admitted.Number));
        Receive<Finish>(LetGo);
    }

    public static Props Props(Action<string> say) => Akka.Actor.Props.Create<Relay>(say);

    public void Dispose() => Interlocked.Exchange(ref _rack, null)?.Dispose();

    // A letter that was not acted on would leave the run waiting for ever.
    protected override void PreRestart(Exception reason, object message)
    {
        Log.Debug(reason, "The relay failed");
        Send(Desk.Orchestrator, new() { Failure = reason.Message });
        base.PreRestart(reason, message);
    }

    private static IEnumerable<int> Vacant(Letters.Layout layout) =>
        Enumerable.Range(0, layout.Owners.Count).Where(region => layout.Owners[region] == Nobody);

    private void Send(int to, Letters.Letter letter) => _desk?.Tell(Desk.Post.Of(to, letter), ActorRefs.NoSender);

    private void Read(int from, Letters.Letter letter)
    {
        if (letter.Boundary is { } boundary)
            Import(from, boundary);
        else if (letter.Stage is { } stage)
            _host.Tell(StageCodec.Decode(stage, _clockAhead));
        else if (letter.Layout is { } layout)
            Adopt(layout);
        else if (letter.HasProbe)
            _host.Tell(new Probe(letter.Probe));
        else
            SetUp(letter.Setup);
    }

    private void SetUp(Letters.Setup setup)
    {
        try
        {
            _host = Context.ActorOf(RegionHost.Props(SetupCodec.Decode(setup, Hold), Self.Tell, Self), "host");
            Send(Desk.Orchestrator, new() { IsSetUp = true });
        }
        catch (InputException bad)
        {
            Send(Desk.Orchestrator, new() { Mistake = BoardCodec.Encode(bad) });
        }
    }

    private Rack Hold(IEnumerable<BoardPlan> boards) =>
        _rack = new Rack(boards, recording: null, CancellationToken.None);

    private void LetGo(Finish finish)
    {
        Dispose();
        Sender.Tell(finish);
        Context.Stop(Self);
    }

    private void Export(Boundary boundary)
    {
        // One for a region that has just moved here was sent before that region's first window.
        if (_layout.Owners[boundary.To] is var owner and not Nobody && owner != _number)
            Send(owner, new() { Boundary = PulseCodec.Encode(boundary, _layout.Epoch) });
    }

    private void Import(int from, Letters.Boundary boundary)
    {
        if (boundary.Epoch > _layout.Epoch)
            _early.Add((from, boundary));
        else if (_layout.Owners[boundary.From] == from)
            _host.Tell(PulseCodec.Decode(boundary));
    }

    private void Adopt(Letters.Layout layout)
    {
        var (before, start) = (_layout, new Instant(layout.Start));
        _layout = layout;
        foreach (var gone in before.Addresses.Keys.Except(layout.Addresses.Keys))
            _desk?.Tell(new WorkerDesk.Forget(gone), ActorRefs.NoSender);
        foreach (var (number, address) in layout.Addresses.Where(peer => peer.Key != _number))
            _desk?.Tell(new WorkerDesk.Meet(number, IPEndPoint.Parse(address)), ActorRefs.NoSender);

        if (layout.Plans.Count > 0)
        {
            _host.Tell(new Settle([.. layout.Plans.Select(plan => SetupCodec.Decode(plan, start))]));
            _say($"Took on {layout.Plans.Sum(plan => plan.InDegrees.Count):N0} sensors.");
            layout.Plans.Clear();
        }

        _host.Tell(new Silence([.. Vacant(layout)], Instant.Never));
        _host.Tell(new Silence([.. Vacant(before).Except(Vacant(layout))], start));

        var early = _early.ToArray();
        _early.Clear();
        foreach (var (from, boundary) in early)
            Import(from, boundary);
    }

    /// <summary>Stops the boards and frees their ports. It is sent back when that is done.</summary>
    public sealed record Finish;
}
