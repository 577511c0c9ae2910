using ChemNet.Analysis.Charts;
using ChemNet.Results;
using ChemNet.Scenarios;
using MathNet.Numerics.Statistics;

namespace ChemNet.Analysis.Paper.Experiments;

/// <summary>One scenario under its own chemistry and under both gossips, each with several seeds.</summary>
internal sealed record Rivals(Trial[] Chemical, Trial[] Randomized, Trial[] Broadcast)
{
    public const int GossipSeeds = 20;

    public (string Name, Trial[] Trials)[] All =>
        [("chemical", Chemical), ("randomized gossip", Randomized), ("broadcast gossip", Broadcast)];

    public static async Task<Rivals> RunAsync(Laboratory laboratory, string scenario, int chemicalSeeds)
    {
        var all = await Task.WhenAll(
            laboratory.RepeatAsync(chemicalSeeds, scenario, "chemical"),
            Gossip(Protocol.RandomizedGossip),
            Gossip(Protocol.BroadcastGossip));
        return new(all[0], all[1], all[2]);

        Task<Trial[]> Gossip(string kind) =>
            laboratory.RepeatAsync(GossipSeeds, scenario, kind, $"protocol={{kind: {kind}}}");
    }

    /// <summary>The median over seeds, in which a run that has no value counts as the largest.</summary>
    public static double Median(IEnumerable<Trial> trials, Func<Trial, double?> value) =>
        trials.Select(trial => value(trial) is { } number && !double.IsNaN(number) ? number : double.PositiveInfinity)
            .QuantileCustom(0.5, QuantileDefinition.EmpiricalInvCDF);

    /// <summary>In the order of <see cref="All"/>.</summary>
    public double[] Medians(Func<Trial, double?> value) => [.. All.Select(rival => Median(rival.Trials, value))];

    public Figure Draw(Figure figure, Func<Metrics, double> value)
    {
        foreach (var (index, (name, trials)) in All.Index())
            figure.Mean($"{name}, emulated", trials, value, Palette.Nth(index));
        return figure;
    }
}
