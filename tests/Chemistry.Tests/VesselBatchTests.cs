using ChemNet.Chemistry.Kinetics;
using ChemNet.Chemistry.Notation;
using ChemNet.Core;

namespace ChemNet.Chemistry.Tests;

/// <summary>The batch is opened whatever the processor, so these run everywhere.</summary>
public sealed class VesselBatchTests
{
    private const string Names = "ABCDEFGH";

    [Fact]
    public void A_batch_gives_each_vessel_the_very_bits_that_it_gets_alone()
    {
        var (batch, firings, cutShort) = (new VesselBatch { IsOpen = true }, 0, 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var mechanism = Compile(RandomNetwork(random));
            var (alone, batched) = (Vessels(mechanism, 1 + (seed % 8)), Vessels(mechanism, 1 + (seed % 8)));
            for (var (from, to) = (0.0, 0.01); to < 50; (from, to) = (to, to * 4))
            {
                var inflows = Array.ConvertAll(alone, _ => RandomInflows(random, mechanism, from, to));
                batch.Clear();
                foreach (var (job, vessel) in batched.Index())
                {
                    inflows[job].CopyTo(batch.NextInflows(inflows[job].Length));
                    Assert.True(vessel.TryJoin(batch, mechanism, to));
                }

                batch.Run();
                foreach (var (job, vessel) in batched.Index())
                {
                    var sent = new Firing[Vessel.StretchLength];
                    var expected = alone[job].Run(mechanism, to, inflows[job], sent);
                    Assert.Equal(expected, vessel.Collect(batch, job, mechanism));
                    Assert.Equal(sent[..expected.Sending], batch.Firings(job).ToArray());
                    Assert.Equal(inflows[job][expected.Inflows..], batch.InflowsLeft(job).ToArray());
                    Assert.Equal(Saved(alone[job]), Saved(vessel));
                    (firings, cutShort) = (firings + expected.Sending, cutShort + (expected.IsDone ? 0 : 1));
                }
            }
        }

        Assert.True(firings > 10_000 && cutShort > 10, $"{firings} firings, and {cutShort} jobs cut short");
    }

    [Fact]
    public void A_batch_refuses_a_job_that_it_could_not_do_as_the_vessel_would()
    {
        var (mechanism, batch) = (Compile("species A = 5\nA -> 0 @ 1"), new VesselBatch { IsOpen = true });
        var stochastic = Vessel.Start(mechanism, new(default, Timing.Stochastic), new RandomStream(1, "test"));
        var vessels = Vessels(mechanism, VesselBatch.Capacity + 1);

        Assert.False(Joins(stochastic, mechanism, 1));
        Assert.True(Joins(vessels[0], mechanism, 1));
        Assert.False(Joins(vessels[1], mechanism, 2));
        Assert.False(Joins(vessels[1], new Mechanism(mechanism.Network, isHeld: _ => true), 1));
        Assert.Equal(VesselBatch.Capacity - 1, vessels[1..].Count(vessel => Joins(vessel, mechanism, 1)));

        bool Joins(Vessel vessel, Mechanism with, double until)
        {
            batch.NextInflows(0);
            return vessel.TryJoin(batch, with, until);
        }
    }

    [Theory]
    [InlineData("species A = 10\nA -> 2 A @ 50", "species A passed 100 molecules")]
    [InlineData("species A = 10\nA -> A @ 1e12", "more than 10^9 times a second")]
    public void A_runaway_in_a_batch_is_an_explosion(string network, string message)
    {
        var (mechanism, batch) = (Compile(network), new VesselBatch { IsOpen = true });
        var vessel = Vessel.Start(mechanism, new(default, MaxMolecules: 100), new RandomStream(1, "test"));
        batch.NextInflows(0);
        vessel.TryJoin(batch, mechanism, 1);
        batch.Run();

        var failure = Assert.Throws<ExplosionException>(() => vessel.Collect(batch, 0, mechanism));
        Assert.Contains(message, failure.Message, StringComparison.Ordinal);
    }

    private static Mechanism Compile(string text) => new(ReactionFile.Parse(text, "test.rxn"));

    private static Vessel[] Vessels(Mechanism mechanism, int count) =>
    [
        .. Enumerable.Range(0, count).Select(
            seed => Vessel.Start(mechanism, new(default, Pace: 1 + (seed / 7.0)), new RandomStream(seed, "test"))),
    ];

    // Up to eight species and reactions, with every order of reaction, and with two of one species among them.
    private static string RandomNetwork(Random random)
    {
        var names = Names[..random.Next(1, 9)];
        string Side(int molecules) =>
            molecules == 0 ? "0" : string.Join(" + ", random.GetItems(names.AsSpan(), molecules));
        var reactions = Enumerable.Range(0, random.Next(1, 9)).Select(_ =>
            $"{Side(random.Next(3))} -> {Side(1)}{(random.Next(2) == 0 ? $" + all({Side(1)})" : "")} "
            + $"@ {random.NextDouble() * 3}");
        return string.Join('\n', names.Select(name => $"species {name} = {random.Next(30)}").Concat(reactions));
    }

    private static Inflow[] RandomInflows(Random random, Mechanism mechanism, double from, double to)
    {
        var kinds = mechanism.Network.PulseKinds.Count;
        return
        [
            .. Enumerable.Range(0, kinds == 0 ? 0 : random.Next(12))
                .Select(_ => new Inflow(from + ((to - from) * random.NextDouble()), random.Next(kinds)))
                .OrderBy(inflow => inflow.At),
        ];
    }

    private static byte[] Saved(Vessel vessel)
    {
        var state = StateArchive.ForSaving();
        vessel.SaveOrRestore(state);
        return state.Saved.ToArray();
    }
}
