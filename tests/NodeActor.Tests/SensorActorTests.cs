using Akka.Actor;
using Akka.TestKit.Xunit2;
using ChemNet.Chemistry.Kinetics;
using ChemNet.Chemistry.Notation;
using ChemNet.Core;
using ChemNet.Protocols;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Nodes;

namespace ChemNet.NodeActor.Tests;

/// <summary>One sensor actor, with the test in the place of its medium.</summary>
public sealed class SensorActorTests() : TestKit(InlineDispatcher.Settings)
{
    private const string Beacon = "const X = reading\nspecies S = 0\nX -> X + all(S) @ 1\nestimate S";
    private const string Decay = "species S = reading\nS -> all(S) @ 1\nestimate S";
    private const string Store = "species S = reading\nspecies P = 0\nP -> all(S) @ 1\nestimate S";

    private IActorRef _sensor = ActorRefs.Nobody;

    [Theory]
    [InlineData(1, 1, 0, 200)]
    [InlineData(0.1, 1, 0, 20)]
    [InlineData(1, 3, 0, 600)]
    [InlineData(1, 1, 5, 250)]
    public void The_pulse_rate_is_reading_plus_offset_times_scale_times_tempo(
        double tempo, double scale, double offset, int pulses)
    {
        Start(Setup(Beacon, tempo, scale, offset), reading: 20);

        Assert.Equal(pulses, Run(0, 10).Sent.Count);
    }

    [Fact]
    public void Each_sensor_has_its_own_phase_and_its_own_drift_within_the_limit()
    {
        var clocks = Enumerable.Range(0, 200).Select(key =>
        {
            Start(Setup(Beacon) with { DriftPpm = 100 }, reading: 1, key: (ulong)key);
            var sent = Run(0, 3).Sent.Items;
            return (Phase: sent[0].Start.Seconds, Ppm: ((sent[1].Start - sent[0].Start).Seconds - 1) * 1e6);
        }).ToList();

        Assert.Equal(0.5, clocks.Average(clock => clock.Phase), 0.07);
        Assert.InRange(clocks.Min(clock => clock.Ppm), -100.1, -90);
        Assert.InRange(clocks.Max(clock => clock.Ppm), 90, 100.1);
    }

    [Fact]
    public void During_the_warm_up_a_sensor_sends_at_its_first_rate_and_keeps_its_state()
    {
        Start(Setup(Decay), reading: 1000, at: -2);

        Assert.Equal(2000, Run(-2, 0).Sent.Count);
        Assert.Equal(1000, Estimate());
        Run(0, 1);
        Assert.Equal(1000 / Math.E, Estimate(), 1.0);
    }

    [Fact]
    public void A_reading_that_falls_by_more_than_is_left_leaves_a_debt_that_arrivals_pay_first()
    {
        Start(Setup(Store), reading: 10);
        Ask(new SetFault(Instant.Zero, -0.8));
        Ask(new SetFault(Instant.Zero, null));

        Ask(new SetReading(Instant.Zero, 5));

        Assert.Equal(0, Estimate());
        Run(0, 1, arrivals: 7);
        Assert.Equal(2 - 5 + 7, Estimate());
    }

    [Fact]
    public void With_a_feed_a_new_reading_changes_only_the_constant()
    {
        Start(Setup("species S = reading\nconst Z = reading\nZ -> Z + S @ 1\nestimate S"), reading: 10);

        Ask(new SetReading(Instant.Zero, 3));

        Assert.Equal(new Dictionary<string, double> { ["S"] = 10, ["Z"] = 3 }, Ask(new Inspect()).Molecules);
    }

    [Fact]
    public void A_fault_holds_the_state_and_a_reading_that_comes_meanwhile_counts_afterwards()
    {
        Start(Setup(Decay), reading: 100);
        Ask(new SetFault(Instant.Zero, 0.5));
        Ask(new SetReading(Instant.Zero, 110));

        Assert.Equal(150, Run(0, 1, arrivals: 7).Sent.Count);
        Assert.Equal(150, Estimate());
        Ask(new SetFault(Instant.FromSeconds(1), null));
        Assert.Equal(160, Estimate());
    }

    [Fact]
    public void Addressed_pulses_go_to_each_neighbour_in_turn()
    {
        Start(Setup("const X = reading\nspecies S = 0\nX -> X + each(S) @ 1\nestimate S"), reading: 10);

        var targets = Run(0, 1).Sent.Items.ToArray().CountBy(pulse => pulse.Target);

        Assert.Equal(new Dictionary<int, int> { [4] = 10, [7] = 10, [9] = 10 }, targets.ToDictionary());
    }

    [Fact]
    public void A_sensor_asks_to_be_woken_for_its_next_pulse_and_no_sooner()
    {
        Start(Setup(Beacon), reading: 1);
        var first = Run(0, 1);

        Assert.Equal(first.Sent.Items[0].Start.Seconds + 1, first.WakeAt.Seconds, 1e-6);
    }

    [Fact]
    public void An_explosion_is_fatal_and_names_its_species()
    {
        Start(Setup("species S = reading\nS -> 2 S @ 50\nestimate S"), reading: 10);

        var window = Run(0, 1);

        Assert.False(window.IsAnswered);
        Assert.Equal(NodeNoteKind.Fatal, Assert.Single(window.Notes!).Kind);
        Assert.Contains("species S", window.Notes![0].Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(5000)]
    public void A_sensor_that_joins_a_batch_sends_its_pulses_when_it_is_resumed(int perSecond)
    {
        Start(Setup(Beacon), reading: perSecond);
        var window = Ask(new Advance { To = Instant.FromSeconds(1), Batch = new VesselBatch { IsOpen = true } });
        Assert.Equal((1, 0), (window.Batch.Count, window.Sent.Count));

        window.Batch.Run();
        window.Awaiting[0]!.Resume(window, 0);

        Assert.Equal((perSecond, perSecond), (window.Sent.Count, window.Reactions));
    }

    [Fact]
    public void A_failure_after_the_batch_is_judged_as_any_other()
    {
        Start(Setup(Beacon), reading: 1);
        var (explosion, bug) = (new ExplosionException("species S is too many"), new InvalidOperationException());

        Assert.Equal(NodeNoteKind.Fatal, Assert.Single(Ask(new ResumeFailed(explosion)).Notes!).Kind);
        Assert.Same(bug, Ask(new ResumeFailed(bug)).Failure);
    }

    private static SensorSetup Setup(string reactions, double tempo = 1, double scale = 1, double offset = 0) =>
        SensorSetup.Of(
            seed: 1,
            new Protocol
            {
                Kind = "test.rxn",
                Network = ReactionFile.Parse(reactions, "test.rxn"),
                Parameters = new Dictionary<string, double>(),
                Tempo = tempo,
                Scale = scale,
                Offset = offset,
                WarmUp = Duration.FromSeconds(1000),
                MaxMolecules = 1e5,
            },
            new Radio(RadioModel.Ideal, Duration.FromSeconds(1), Duration.Zero, 0, [Duration.Zero]),
            driftPpm: 0);

    private void Start(SensorSetup setup, double reading, double at = 0, ulong key = 0)
    {
        _sensor = new Akka.TestKit.TestActorRef<Parent>(Sys, Props.Create<Parent>(setup)).UnderlyingActor.Child;
        Ask(new Boot(Instant.FromSeconds(at), 0, key, reading, 3, new[] { 4, 7, 9 }));
    }

    private Advance Run(double from, double to, int arrivals = 0)
    {
        var window = new Advance { From = Instant.FromSeconds(from), To = Instant.FromSeconds(to) };
        window.Batch = new VesselBatch { IsOpen = false };
        for (var i = 0; i < arrivals; i++)
            window.Arrivals.Add(new Arrival(window.From + Duration.FromMilliseconds(i), Kind: 0, Sender: 4));
        return Ask(window);
    }

    private double Estimate() => Ask(new Observe()).Estimate;

    private T Ask<T>(T call)
        where T : NodeCall
    {
        _sensor.Tell(call);
        return call;
    }

    // Akka starts a top-level actor later and on another thread, but a child at once, as a medium's sensors are.
    private sealed class Parent(SensorSetup setup) : ReceiveActor
    {
        public IActorRef Child { get; } = Context.ActorOf(SensorActor.Props(setup));
    }
}
