using System.Collections.Concurrent;
using Akka.Actor;
using Akka.TestKit.Xunit2;
using ChemNet.Core;
using ChemNet.Formats.Graphs;
using ChemNet.Orchestrator.Hosting;
using ChemNet.Orchestrator.Placement;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Tests;

public sealed class ReceptionTests : MediumTestKit
{
    private static readonly Duration Microsecond = Duration.FromMicroseconds(1);
    private static readonly Topology Pair = new(["a", "b"], [new Link(0, 1), new Link(1, 0)]);

    [Theory]
    [InlineData("Ideal", "Heard ReceiverOff LinkDown LinkLoss")]
    [InlineData("Collision", "Heard ReceiverOff LinkDown LinkLoss WhileSending Interfered Collided")]
    [InlineData("Ook", "Heard ReceiverOff LinkDown LinkLoss WhileSending Misread Interfered Collided")]
    [InlineData("Ook", "Heard ReceiverOff LinkDown LinkLoss WhileSending Interfered Collided", true)]
    public async Task The_medium_agrees_with_the_reference_across_windows_and_regions(
        string model, string fatesMet, bool isShaped = false)
    {
        HashSet<Reception> met = [];
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var expected = RandomCase(random, Enum.Parse<RadioModel>(model), isShaped).Judge();
            var (fates, heard) = await RunAsync(expected, regions: random.Next(1, 6));

            Assert.Equal(InOrder(expected.Fates), InOrder(fates));
            Assert.Equal(
                expected.Heard.OrderBy(it => (it.Node, it.Arrival.At, it.Arrival.Sender)),
                heard.OrderBy(it => it.Node));
            met.UnionWith(fates.Select(traced => traced.Fate));
        }

        Assert.Equal(fatesMet, string.Join(' ', met.Order()));

        static IEnumerable<TracedPulse> InOrder(List<TracedPulse> fates) =>
            fates.OrderBy(it => (it.Pulse.Start, it.Pulse.Sender, it.Receiver));
    }

    // Tracing turns off the medium's short way, so the test above never takes it.
    [Theory]
    [InlineData("Ideal")]
    [InlineData("Collision")]
    [InlineData("Ook")]
    public async Task With_no_trace_the_medium_hears_and_counts_as_the_reference_does(string model)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var expected = RandomCase(random, Enum.Parse<RadioModel>(model), isShaped: false).Judge();
            var (reports, heard) = await RunAsync(expected, regions: random.Next(1, 6), trace: null, relays: []);

            Assert.Equal(
                Enum.GetValues<Reception>().Select(fate => (long)expected.Fates.Count(it => it.Fate == fate)),
                Enum.GetValues<Reception>().Select(fate => reports.Sum(report => report.Counters[fate])));
            Assert.Equal(
                expected.Heard.OrderBy(it => (it.Node, it.Arrival.At, it.Arrival.Sender)),
                heard.OrderBy(it => it.Node));
        }
    }

    [Fact]
    public async Task A_lossy_link_on_a_lossy_radio_delivers_the_product_of_the_two()
    {
        var topology = new Topology(["a", "b"], [new Link(0, 1, 0.8)]);
        var (fates, _) = await RunAsync(Train(topology, loss: 0.25), regions: 2);

        // 4,000 pulses, so the standard error is 0.008.
        Assert.Equal(0.6, fates.Average(it => it.Fate == Reception.Heard ? 1.0 : 0), 0.025);
        Assert.All(fates, it => Assert.True(it.Fate is Reception.Heard or Reception.LinkLoss));
    }

    [Fact]
    public async Task Bursts_hit_pulses_as_often_as_a_Poisson_process_would_and_alike_in_every_region()
    {
        var train = Train(new Topology(["a", "b", "c"], [new Link(0, 1), new Link(0, 2)]), loss: 0);
        train.Commands.Add(new Command.Jam(Instant.Zero, train.End, 0, null, Rate: 300, Microsecond * 1000));
        var (fates, _) = await RunAsync(train, regions: 3);

        var spared = Math.Exp(-300 * (1000 + 200) * 1e-6);
        Assert.Equal(spared, fates.Average(it => it.Fate == Reception.Heard ? 1.0 : 0), 0.025);
        Assert.All(fates.GroupBy(it => it.Pulse), pulse => Assert.Single(pulse.Select(it => it.Fate).Distinct()));
    }

    [Theory]
    [InlineData(199, "WhileSending")]
    [InlineData(200, "Heard")]
    public async Task Two_nodes_hear_each_other_only_if_one_has_finished_when_the_other_starts(int apart, string fate)
    {
        var both = Train(Pair, loss: 0);
        both.Pulses.RemoveRange(1, both.Pulses.Count - 1);
        both.Pulses.Add(
            new Pulse(Instant.Zero + (Microsecond * apart), Instant.Zero + (Microsecond * (apart + 200)), 1, 0));
        var (fates, _) = await RunAsync(both, regions: 1);

        Assert.Equal([fate, fate], fates.Select(it => it.Fate.ToString()));
    }

    [Theory]
    [InlineData(0, "Heard", "Heard", "Collided")]
    [InlineData(2, "WhileSending", "WhileSending", "Collided")]
    public async Task A_relay_spares_only_the_pulses_that_meet_their_receivers_own_sending(
        int relay, params string[] expected)
    {
        var all = Train(
            new Topology(["a", "b", "c"], [new(0, 1), new(1, 0), new(0, 2)]) { Interferers = [new(1, 2)] }, loss: 0);
        all.Pulses.RemoveRange(1, all.Pulses.Count - 1);
        all.Pulses.Add(new Pulse(Instant.Zero + (Microsecond * 50), Instant.Zero + (Microsecond * 250), 1, 0));

        var (fates, heard) = await RunAsync(all, regions: 2, relay);

        Assert.Equal(expected, fates.OrderBy(it => it.Receiver).Select(it => it.Fate.ToString()));
        Assert.Equal(expected.Count(fate => fate == "Heard"), heard.Count);
    }

    // Node 0 sends 200 µs in every 5 ms.
    private static ReferenceMedium Train(Topology topology, double loss) => new(
        topology,
        new Radio(RadioModel.Collision, Duration.FromMilliseconds(100), Duration.Zero, loss, [Microsecond * 200]),
        [.. Enumerable.Range(0, 4000).Select(i => Instant.Zero + (Microsecond * 5000 * i))
            .Select(start => new Pulse(start, start + (Microsecond * 200), 0, 0))],
        [.. Enumerable.Range(0, topology.NodeCount).Select(node => new Command.Add(Instant.Zero, node, 0))],
        Instant.FromSeconds(20));

    // Times are multiples of 10 µs, so that ties and touching pulses are common. Some windows are shorter than a pulse.
    private static ReferenceMedium RandomCase(Random random, RadioModel model, bool isShaped)
    {
        const int Nodes = 9;
        var nodes = Enumerable.Range(0, Nodes).ToArray();
        var pairs = nodes.SelectMany(from => nodes.Where(to => to != from).Select(to => new Link(from, to)))
            .ToLookup(_ => random.Next(20) switch { < 5 => "link", 5 => "dead", 6 => "interferer", _ => "none" });
        var topology = new Topology(
            [.. nodes.Select(node => $"n{node}")],
            pairs["link"].Concat(pairs["dead"].Select(link => link with { Delivery = 0 })))
        { Interferers = [.. pairs["interferer"]] };

        var window = Microsecond * random.GetItems<int>([50, 250, 1000], 1)[0];
        Duration[] airtimes = model == RadioModel.Ideal ? [default, default] : [Microsecond * 200, Microsecond * 90];
        var end = Instant.Zero + Duration.FromMilliseconds(20);
        var (off, jam, cut) = (AnyWindow(), AnyWindow(), AnyWindow());
        List<Command> commands =
        [
            .. nodes.Select(node => new Command.Add(Instant.Zero, node, 0)),
            new Command.Remove(off, 0),
            new Command.Add(off + (Microsecond * 2000), 0, 0),
            new Command.Jam(
                jam, jam + (Microsecond * random.GetItems<int>([110, 1500], 1)[0]), 0, [1, 2, 5], null, default),
            new Command.Cut(cut, cut + (Microsecond * 2730), [2, 3, 4], (CutDirection)random.Next(3)),
        ];
        var radio = new Radio(model, window, default, 0, airtimes);
        if (isShaped)
        {
            radio = (radio with { WidthTolerance = Microsecond * 20 })
                .WithShapes([PulseShape.OfMicroseconds(80, 30, 30), PulseShape.OfMicroseconds(30, 30, 80)]);
        }
        var plan = new ReferenceMedium(topology, radio, [], [.. commands.OrderBy(it => it.At)], end);

        foreach (var node in nodes)
        {
            for (var start = Instant.Zero + Pause(); start < end; start += (Microsecond * 200) + Pause())
            {
                var (kind, target) = (random.Next(2), random.Next(5) == 0 ? random.Next(Nodes) : Pulse.Everyone);
                if (plan.IsOn(node, start, start))
                    plan.Pulses.Add(new Pulse(start, start + radio.Airtimes[kind], node, kind, target));
            }
        }

        return plan;

        Instant AnyWindow() => (Instant.Zero + (Microsecond * random.Next(1, 15_000))).RoundUp(window);
        Duration Pause() => Microsecond * 10 * random.Next(150);
    }
}
