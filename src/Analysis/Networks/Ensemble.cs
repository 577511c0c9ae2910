using System.Collections.Concurrent;
using ChemNet.Chemistry;
using ChemNet.Chemistry.Kinetics;
using ChemNet.RadioMedium;
using MathNet.Numerics.Statistics;

namespace ChemNet.Analysis.Networks;

/// <summary>Independent runs of one network in one vessel, advanced side by side so that samples can stream.</summary>
internal sealed class Ensemble
{
    public const int MostRuns = 1_000_000;

    private readonly Mechanism _mechanism;
    private readonly Vessel[] _vessels;

    public Ensemble(ReactionNetwork network, Conditions conditions, int runs, long seed)
    {
        _mechanism = new Mechanism(network);
        _vessels = new Vessel[runs];
        for (var run = 0; run < runs; run++)
            _vessels[run] = Vessel.Start(_mechanism, conditions, new RandomStream(seed, (ulong)run, "vessel"));
    }

    /// <summary>Runs on to a time, and gives each species' mean and sample standard deviation over the runs.</summary>
    /// <exception cref="ExplosionException">One of the runs has exploded.</exception>
    public (double Mean, double Deviation)[] SampleAt(Instant at, CancellationToken cancel = default)
    {
        try
        {
            Parallel.ForEach(Partitioner.Create(0, _vessels.Length), new() { CancellationToken = cancel }, runs =>
            {
                Span<Firing> unheard = stackalloc Firing[Vessel.StretchLength];
                for (var run = runs.Item1; run < runs.Item2; run++)
                {
                    while (!_vessels[run].Run(_mechanism, at.Seconds, [], unheard).IsDone)
                        cancel.ThrowIfCancellationRequested();
                }
            });
        }
        catch (AggregateException failures) when (failures.InnerException is ExplosionException explosion)
        {
            throw explosion;
        }
        return [.. _mechanism.Network.Species.Select((_, species) => Moments(species))];
    }

    private (double Mean, double Deviation) Moments(int species)
    {
        var counts = Array.ConvertAll(_vessels, vessel => vessel[species]);
        return (counts.Average(), counts.Length > 1 ? ArrayStatistics.StandardDeviation(counts) : 0);
    }
}
