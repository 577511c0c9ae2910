using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Configuration;
using Akka.TestKit.Xunit2;
using ChemNet.Core;
using ChemNet.Formats.Graphs;
using ChemNet.Orchestrator.Placement;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Tests;

/// <summary>One medium, with the test as its parent and as the region beside it.</summary>
public sealed class MediumActorTests : TestKit
{
    private static readonly Duration Window = Duration.FromMilliseconds(10);

    private readonly ConcurrentQueue<(int Node, Arrival Arrival)> _heard = [];
    private readonly IActorRef _medium;
    private readonly RegionPlan _plan =
        new RegionLayout(new Topology(["a", "b"], [new(0, 1), new(1, 0)]), 2).Plan(0, Instant.Zero);

    public MediumActorTests()
        : base(ConfigurationFactory.ParseString("akka.test.single-expect-default = 60s")
            .WithFallback(InlineDispatcher.Settings))
    {
        var radio = new Radio(RadioModel.Ideal, Window, Duration.Zero, 0, [Duration.Zero]);
        _medium = ChildActorOf(MediumActor.Props(_plan, new MediumSetup(radio, 1, ScriptedNode.Props([], _heard))));
        _medium.Tell(new ConnectRegions(new Dictionary<int, IActorRef>(), TestActor));
    }

    private int Node => _plan.Members[0].Node;

    [Fact]
    public async Task A_window_waits_for_the_boundary_before_it_and_hears_it_one_latency_later()
    {
        Grant(windows: 2);
        await ExpectMsgAsync<RemoteBoundaries>(sent => sent.Boundaries.Single().Window == At(0));
        Assert.Equal(At(1), await ReachedAsync());

        var start = Instant.FromSeconds(0.003);
        _medium.Tell(new Boundary(1, 0, At(0), [new Pulse(start, start, 1 - Node, 0)]));

        await ExpectMsgAsync<RemoteBoundaries>(sent => sent.Boundaries.Single().Window == At(1));
        await ExpectMsgAsync<RegionReport>();
        Assert.Equal((Node, new Arrival(Instant.FromSeconds(0.013), 0, 1 - Node)), Assert.Single(_heard));
    }

    [Fact]
    public async Task A_silenced_region_is_not_waited_for_until_its_silence_ends()
    {
        Grant(windows: 9);
        _medium.Tell(new RegionsLost([1], Until: At(4)));

        Assert.Equal(At(5), await ReachedAsync());
    }

    [Fact]
    public async Task A_paced_window_waits_for_the_clock_and_reports_how_late_it_was()
    {
        _medium.Tell(new RegionsLost([1], Instant.Never));
        Grant(windows: 2, new Pace(At(0), Pace.Now - TimeSpan.FromHours(1), Speed: 1));
        _medium.Tell(new WindowDue(At(0)));
        Assert.Equal(At(1), await ReachedAsync());

        _medium.Tell(new WindowDue(At(1)));

        var report = await FishForMessageAsync<RegionReport>(_ => true);
        Assert.Equal([60, 60], report.LatenessMs.Select(ms => Math.Round(ms / 60_000)));
    }

    [Fact]
    public async Task Removing_a_node_stops_its_actor()
    {
        _medium.Tell(new RegionsLost([1], Instant.Never));
        Grant(windows: 1);
        await FishForMessageAsync<RegionReport>(_ => true);
        var node = await Sys.ActorSelection(_medium.Path / "*").ResolveOne(TimeSpan.FromMinutes(1));
        await WatchAsync(node);

        _medium.Tell(new Stage(1, At(1), At(2), [new Command.Remove(At(1), Node)], true, false, null));

        Assert.Equal(node, (await FishForMessageAsync<Terminated>(_ => true)).ActorRef);
    }

    [Fact]
    public async Task A_node_that_throws_is_recorded_as_dead_and_the_window_goes_on()
    {
        _medium.Tell(new RegionsLost([1], Instant.Never));
        Grant(windows: 1);
        _medium.Tell(new Stage(1, At(1), At(3), [new Command.SetReading(At(1), Node, -1)], true, false, null));

        var report = await FishForMessageAsync<RegionReport>(report => report.Stage == 1);
        Assert.Equal(
            (At(1), Node, NodeNoteKind.Died), report.Notes.Select(note => (note.At, note.Node, note.Kind)).Single());
        Assert.Equal([double.NaN], report.Sample!.Estimates);
    }

    // The medium itself only forgets such a node. Akka's default would restart it.
    [Fact]
    public async Task A_node_that_throws_is_stopped_by_supervision()
    {
        _medium.Tell(new RegionsLost([1], Instant.Never));
        Grant(windows: 1);
        await FishForMessageAsync<RegionReport>(_ => true);
        var node = await Sys.ActorSelection(_medium.Path / "*").ResolveOne(TimeSpan.FromMinutes(1));
        await WatchAsync(node);

        _medium.Tell(new Stage(1, At(1), At(2), [new Command.SetReading(At(1), Node, -1)], true, false, null));

        Assert.Equal(node, (await FishForMessageAsync<Terminated>(_ => true)).ActorRef);
    }

    private static Instant At(int window) => Instant.Zero + (Window * window);

    private void Grant(int windows, Pace? pace = null) =>
        _medium.Tell(new Stage(0, At(0), At(windows), [new Command.Add(At(0), Node, 0)], false, false, pace));

    // The medium runs all that it can before it takes its next message, so this needs no waiting.
    private async Task<Instant> ReachedAsync()
    {
        _medium.Tell(new InspectNode(Node));
        return (await FishForMessageAsync<Inspection>(_ => true)).At;
    }
}
