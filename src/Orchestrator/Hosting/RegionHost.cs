using Akka.Actor;
using ChemNet.Protocols.Nodes;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.Orchestrator.Hosting;

/// <summary>Gives a host more regions. They take part from the next stage that it is granted.</summary>
public sealed record AddRegions(IReadOnlyList<RegionPlan> Plans);

/// <summary>Asks a host for the <see cref="ConnectRegions"/> of its media.</summary>
public sealed record ListRegions;

/// <summary>
/// The parent of one process's media. It hands each its share of a stage, keeps their clock, and gathers their reports.
/// </summary>
public sealed class RegionHost : ReceiveActor
{
    private readonly MediumSetup _setup;
    private readonly Action<object> _tell;
    private readonly IActorRef _elsewhere;
    private readonly Pacer _pacer;
    private readonly Dictionary<int, IActorRef> _media = [];
    private readonly Dictionary<int, int> _regionOf = [];
    private readonly Dictionary<long, (int Awaited, List<RegionReport> Reports)> _gathering = [];
    private TimeSpan _cpu = Environment.CpuUsage.TotalTime;

    public RegionHost(MediumSetup setup, Action<object> tell, IActorRef elsewhere)
    {
        _setup = setup with { Idle = new() };
        (_tell, _elsewhere, _pacer) = (tell, elsewhere, new Pacer(setup.Radio.Latency));
        Receive<RegionReport>(Gather);
        Receive<Stage>(Share);
        Receive<AddRegions>(Settle);
        Receive<ListRegions>(_ => Sender.Tell(Routes));
        Receive<RegionsLost>(lost => _media.Values.ToList().ForEach(medium => medium.Tell(lost)));
        Receive<InspectNode>(inspect => _media[_regionOf[inspect.Node]].Tell(inspect));
        Receive<Inspection>(tell);
        Receive<SavedRegion>(tell);
        Receive<NodeStuck>(stuck => tell(new HostFailed(
            $"at {stuck.At} s: its protocol has not returned after {stuck.Waited.TotalSeconds} s. Look for a loop "
            + "that never ends, or a call that waits.",
            stuck.Node)));
    }

    private ConnectRegions Routes => new(_media.ToDictionary(), _elsewhere);

    /// <param name="tell">Takes what <see cref="IRegionHosts.StartAsync"/> promises. It must not block.</param>
    /// <param name="elsewhere">Takes the <see cref="RemoteBoundaries"/>.</param>
    public static Props Props(MediumSetup setup, Action<object> tell, IActorRef? elsewhere = null) =>
        Akka.Actor.Props.Create<RegionHost>(setup, tell, elsewhere ?? ActorRefs.Nobody);

    // A region's state cannot be rebuilt, and its neighbours would wait for it for ever.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(failure =>
    {
        _tell(new HostFailed(failure.GetBaseException() is OutOfMemoryException
            ? "the process ran out of memory. Give it more, or spread the run over workers."
            : failure.GetBaseException().Message));
        return Directive.Stop;
    });

    protected override void PreRestart(Exception reason, object message)
    {
        _tell(new HostFailed(reason.Message));
        base.PreRestart(reason, message);
    }

    protected override void PostStop() => _pacer.Dispose();

    private void Settle(AddRegions settle)
    {
        foreach (var plan in settle.Plans)
        {
            var props = MediumActor.Props(plan, _setup).WithDispatcher(HostSystem.RegionDispatcher);
            _media[plan.Number] = Context.ActorOf(props, $"region-{plan.Number}");
            foreach (var member in plan.Members)
                _regionOf[member.Node] = plan.Number;
        }

        var routes = Routes;
        foreach (var medium in _media.Values)
            medium.Tell(routes);
    }

    private void Share(Stage stage)
    {
        var shares = stage.Commands.Count == 0 ? null : _media.Keys.ToDictionary(key => key, _ => new List<Command>());
        foreach (var command in stage.Commands)
        {
            if (command is not Command.ForNode { Node: var node })
                shares!.Values.ToList().ForEach(share => share.Add(command));
            else if (_regionOf.TryGetValue(node, out var region))
                shares![region].Add(command);
        }

        _gathering[stage.Number] = (_media.Count, []);
        foreach (var (region, actor) in _media)
            actor.Tell(shares is null ? stage : stage with { Commands = shares[region] });
        if (stage.Pace is not null)
            _pacer.Keep(stage, [.. _media.Values]);
    }

    private void Gather(RegionReport report)
    {
        var (awaited, reports) = _gathering[report.Stage];
        reports.Add(report);
        if (reports.Count < awaited)
            return;

        _gathering.Remove(report.Stage);
        var cpu = Environment.CpuUsage.TotalTime;
        _tell(new HostReport(report.Stage, reports, cpu - _cpu) { Waits = _setup.Idle!.Take() });
        _cpu = cpu;
    }
}
