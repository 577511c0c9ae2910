using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using ChemNet.Core;
using ChemNet.RadioMedium.Nodes;

namespace ChemNet.RadioMedium.Regions;

/// <summary>Where to send boundaries: to the medium of a region in this process, or else elsewhere.</summary>
public sealed record ConnectRegions(IReadOnlyDictionary<int, IActorRef> Local, IActorRef Elsewhere);

/// <summary>All that a region sends to other processes in one window, so that each gets its share at once.</summary>
public sealed record RemoteBoundaries(IReadOnlyList<Boundary> Boundaries);

/// <summary>The wall clock has reached the window that starts at this time.</summary>
public sealed record WindowDue(Instant Window);

/// <summary>Asks for a node's molecules as they are now.</summary>
public sealed record InspectNode(int Node);

/// <param name="Molecules">By species; null for a node that is off.</param>
public sealed record Inspection(int Node, Instant At, IReadOnlyDictionary<string, double>? Molecules);

/// <summary>
/// The radio medium of one region, and the parent of its nodes. It runs a window as soon as a stage grants it, the
/// wall clock has reached it, and the adjacent regions have finished the one before. It reports to its parent.
/// </summary>
public sealed class MediumActor : UntypedActor
{
    private readonly Region _region;
    private readonly Duration _window;
    private readonly CallWatchdog? _watchdog;
    private readonly IdleMeter? _idle;
    private readonly Action _work;
    private readonly Queue<Stage> _stages = new();
    private readonly List<float> _latenessMs = [];
    private ConnectRegions _routes = new(new Dictionary<int, IActorRef>(), ActorRefs.Nobody);
    private Instant _released = Instant.LongAgo;
    private bool _hasStarted;
    private int _commandsDone;
    private RegionSample? _sample;
    private TimeSpan _busy;
    private int _wokenBy;

    public MediumActor(RegionPlan plan, MediumSetup setup)
    {
        var parent = Context.Parent;
        _idle = setup.Idle;
        _watchdog = setup.Patience is { } patience ? new(patience, stuck => parent.Tell(stuck)) : null;
        (_region, _window, _work) = (new Region(Context, plan, setup, _watchdog), setup.Radio.Latency, Work);
    }

    public static Props Props(RegionPlan plan, MediumSetup setup) => Akka.Actor.Props.Create<MediumActor>(plan, setup);

    protected override SupervisorStrategy SupervisorStrategy() => NodeSupervisor.Strategy;

    protected override void PostStop() => _watchdog?.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Boundary boundary:
                _region.Exchange.Accept(boundary);
                break;
            case WindowDue due:
                _released = due.Window;
                break;
            case Stage stage:
                _stages.Enqueue(stage);
                break;
            case ConnectRegions connect:
                _routes = connect;
                break;
            case RegionsLost lost:
                _region.Exchange.Accept(lost);
                break;
            case InspectNode inspect:
                Context.Parent.Tell(new Inspection(inspect.Node, _region.Now, _region.Inspect(inspect.Node)));
                break;
            default:
                Unhandled(message);
                break;
        }

        _wokenBy = (message as Boundary)?.From ?? (message is WindowDue ? IdleMeter.WallClock : IdleMeter.Orchestrator);
        if (_watchdog is null)
            Work();
        else if (MayRun(out _) && !_watchdog.TryRun(_work))
            Context.Stop(Self);
    }

    private void Work()
    {
        while (MayRun(out var stage))
            Step(stage);
    }

    private bool MayRun([NotNullWhen(true)] out Stage? stage) => _stages.TryPeek(out stage)
        && (stage.Pace is null || _released >= _region.Now) && _region.Exchange.IsReady(_region.Now);

    private void Step(Stage stage)
    {
        var (began, now) = (Pace.Now, _region.Now);
        _idle?.Begin(began, _wokenBy, stage.Pace?.WallAt(now));
        if (!_hasStarted)
            _region.Restore();
        _hasStarted = true;
        _region.Watch(stage.Watch);
        if (stage.Saves && now == stage.From)
            Context.Parent.Tell(_region.Save());
        for (; _commandsDone < stage.Commands.Count && stage.Commands[_commandsDone].At <= now; _commandsDone++)
            _region.Apply(stage.Commands[_commandsDone]);
        if (stage.Samples && now == stage.From)
            _sample = _region.Observe();

        if (stage.IsLast)
        {
            _region.Close();
        }
        else if (now < stage.To)
        {
            _region.RunWindow();
            Export(now);
        }

        var ended = Pace.Now;
        _busy += ended - began;
        _idle?.End(ended);
        if (now < stage.To && stage.Pace is { } pace)
            _latenessMs.Add((float)Math.Max(0, (ended - pace.WallAt(now + _window)).TotalMilliseconds));
        if (_region.Now == stage.To)
            Finish(_stages.Dequeue());
    }

    private void Export(Instant window)
    {
        List<Boundary>? remote = null;
        for (var side = 0; side < _region.Exchange.Adjacent.Length; side++)
        {
            var boundary = _region.Exchange.Export(side, window);
            if (_routes.Local.TryGetValue(boundary.To, out var medium))
                medium.Tell(boundary, ActorRefs.NoSender);
            else
                (remote ??= []).Add(boundary);
        }

        if (remote is not null)
            _routes.Elsewhere.Tell(new RemoteBoundaries(remote), ActorRefs.NoSender);
    }

    private void Finish(Stage stage)
    {
        Context.Parent.Tell(_region.Report(stage.Number, _sample, [.. _latenessMs], _busy));
        (_commandsDone, _sample, _busy) = (0, null, TimeSpan.Zero);
        _latenessMs.Clear();
    }
}
