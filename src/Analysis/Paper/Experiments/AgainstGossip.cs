using ChemNet.Analysis.Charts;
using static ChemNet.Analysis.Paper.Experiments.Rivals;
using static ChemNet.Results.Readable;

namespace ChemNet.Analysis.Paper.Experiments;

/// <summary>Speed, accuracy and cost of the chemistry and of both gossips.</summary>
internal static class AgainstGossip
{
    private const double Agreed = 1e-3;

    public static async Task<Finding> RunAsync(Laboratory laboratory)
    {
        var rivals = await Rivals.RunAsync(laboratory, "gossip", chemicalSeeds: 1);
        double[] times = [.. rivals.All.Select(
            rival => Median(rival.Trials, trial => trial.Emulated.First(sample => sample.Deviation <= Agreed)))];
        double[] errors = [.. rivals.All.Select(rival => rival.Trials.Average(trial => trial.Emulated.Last.Nmse))];
        double[] pulses = [.. rivals.All.Select(
            rival => Median(rival.Trials, trial => trial.Results.Summary.Energy?.Reaching(0.1)?.Pulses))];
        var leak = rivals.Randomized.Max(trial => trial.Emulated.Last.MeanError);
        var bias = Math.Sqrt(rivals.Broadcast.Average(trial => Math.Pow(trial.Emulated.Last.MeanError, 2)));
        var disagreement = Math.Sqrt(rivals.Broadcast.Average(trial => trial.Emulated.Last.Deviation));
        return new(
            "Chemistry against gossip",
            "A small world of 100, where sensor i reads i. Each gossip ticks twice a second and is run with "
            + $"{GossipSeeds} seeds; times and costs are medians. The chemistry has 20 molecules to the unit. On the "
            + "ideal radio a pulse is charged for 200 µs and a gossip packet for 800 µs.",
            [
                new("Section IV", "The chemistry converges about as fast as broadcast gossip.",
                    $"times to a deviation of {Agreed} within a factor of 2",
                    $"{Number(times[0])} s and {Number(times[2])} s", times[0] / times[2] is >= 0.5 and <= 2),
                new("Section IV", "Both are far faster than randomized gossip.",
                    "it takes at least twice as long as either",
                    $"{Number(times[1])} s", times[1] >= 2 * Math.Max(times[0], times[2])),
                new("Section IV", "The chemistry is more accurate than broadcast gossip.",
                    "a smaller mean squared error at the end",
                    $"{Number(errors[0], 2)} against {Number(errors[2], 2)}", errors[0] < errors[2]),
                new("Section IV", "Broadcast gossip has a bias.",
                    "its mean is off by over 10 times its sensors' disagreement",
                    $"{Percent(bias)} off (rms), and they agree to {Percent(disagreement)}", bias > 10 * disagreement),
                new(Claim.Ours, "Randomized gossip keeps the sum over a delayed link.",
                    "its mean ends within 0.01% in every run",
                    $"at most {Percent(leak)} off", leak <= 1e-4),
                new(Claim.Ours, "The chemistry pays for its speed in pulses.",
                    "over 10 times either gossip's, until all are within 10%",
                    $"{Number(pulses[0])} against {Number(pulses[1])} and {Number(pulses[2])}",
                    pulses[0] > 10 * Math.Max(pulses[1], pulses[2])),
            ],
            [
                rivals.Draw(new("gossip-deviation", "Deviation from the sensors' own mean",
                    new Scale("normalised deviation", Log: true, Min: 1e-9)), sample => sample.Deviation),
                rivals.Draw(new("gossip-error", "Error against the true mean", Figure.Nmse), sample => sample.Nmse),
            ])
        {
            Tables =
            [
                new("cost",
                    ["protocol", "max_error", "runs_that_reach_it", "time_s", "pulses", "transmitters_mj", "total_mj"],
                [
                    .. from rival in rivals.All
                    from accuracy in (double[])[0.1, 0.01]
                    let costs = rival.Trials.ToDictionary(
                        trial => trial, trial => trial.Results.Summary.Energy?.Reaching(accuracy))
                    select new object[]
                    {
                        rival.Name, accuracy, $"{costs.Values.Count(cost => cost is not null)} of {costs.Count}",
                        Median(rival.Trials, trial => costs[trial]?.AtS),
                        Median(rival.Trials, trial => costs[trial]?.Pulses),
                        Median(rival.Trials, trial => costs[trial]?.TransmitterMj),
                        Median(rival.Trials, trial => costs[trial]?.TotalMj),
                    },
                ]),
            ],
        };
    }
}
