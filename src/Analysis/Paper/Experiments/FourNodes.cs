using ChemNet.Analysis.Charts;
using ChemNet.Analysis.Fluid;
using ChemNet.Analysis.Sweeps;
using OxyPlot;
using static ChemNet.Results.Readable;

namespace ChemNet.Analysis.Paper.Experiments;

/// <summary>The paper's hardware experiment, on emulated sensors with its on-off keyed radio.</summary>
internal static class FourNodes
{
    private const int Seeds = 40;

    public static async Task<Finding> RunAsync(Laboratory laboratory)
    {
        var runs = await Task.WhenAll(
            laboratory.RepeatAsync(Seeds, "four-nodes", ""),
            laboratory.RepeatAsync(Seeds, "four-nodes", "quiet", "events.0=", "duration=33s"),
            laboratory.RepeatAsync(1, "four-nodes", "jammed", "events.0.interference={}"));
        var (trials, quiet, jammed) = (runs[0], runs[1], runs[2][0]);
        Phase[] phases =
        [
            new("first readings", trials, 2, 9), new("interference", trials, 25, 33),
            new("the same, without it", quiet, 25, 33),
            new("recovered", trials, 48, 53), new("sensor 2 has left", trials, 85, 90),
        ];
        var (scenario, interval) = (trials[0].Scenario, trials[0].Scenario.Sample.Seconds);
        var solved = (LinearModel.Of(scenario)?.Response(interval) ?? []).Take((int)(9 / interval) + 1).ToList();
        var sensors = trials.SelectMany(trial => trial.Results.States().TakeWhile(state => state.At.Seconds <= 9))
            .GroupBy(
                state => (Sample: (int)Math.Round(state.At.Seconds / interval), IsFirst: state.Node == "1"),
                state => state.Estimate);
        var apart = sensors.Max(group => group.Key.Sample < solved.Count ? Math.Abs(
            group.Average() - solved[group.Key.Sample][group.Key.IsFirst ? 0 : 1]) : 0);
        var back = trials.SelectMany(trial => trial.Emulated.Between(33, 53))
            .GroupBy(sample => sample.At.Seconds, Course.Bias)
            .Reverse().TakeWhile(biases => Math.Abs(biases.Average()) <= 0.1).LastOrDefault()?.Key - 33;
        Phase[] calm = [phases[0], phases[3], phases[4]];
        var missed = phases.Max(phase => Math.Abs(phase.Fluid - phase.Emulated.Mean) / phase.Truth);
        var peak = jammed.Emulated.Between(33, 53).Select(sample => sample.Mean / sample.TrueMean)
            .DefaultIfEmpty(double.NaN).Max();

        var one = Figure.OfSensors("four-nodes", "The four-node experiment, one run", trials[0],
            "One molecule is one unit of reading, as on the paper's boards, so a single run wanders.");
        string[] names = ["sensor 1, from H(s)", "the others, from H(s)"];
        foreach (var (node, name) in names.Index())
            one.Line(
                name,
                solved.Select((estimates, sample) => (sample * interval, estimates[node])),
                Palette.Purple,
                node == 0 ? LineStyle.Dash : LineStyle.Dot);
        var all = new Figure("four-nodes-mean", $"The four-node experiment, mean of {Seeds} runs", new("mean estimate"))
            .Mean("emulated", trials, sample => sample.Mean, Palette.Blue)
            .Mean("emulated, no interference", quiet, sample => sample.Mean, Palette.Green)
            .Line("fluid", trials[0].Fluid.Curve(sample => sample.Mean), Palette.Vermilion, LineStyle.Dot);
        return new(
            "The four-node experiment",
            "The readings of Table II, on a radio that tells pulses apart by their width. The paper does not describe "
            + $"its interfering signal; ours is 300 bursts a second of 1 ms. Figures are means over {Seeds} seeds. "
            + "These are emulated sensors, not the paper's boards.",
            [
                new("Section VI", "The first 9 s follow H(s).",
                    "sensor 1, and the other three, within 2 molecules throughout",
                    $"at most {Number(apart, 2)} apart", solved.Count > 0 && apart <= 2),
                new("Section VI", "The sensors find each new mean.", "within 10% in each of the three calm phases",
                    string.Join(
                        ", ",
                        calm.Select(phase => $"{Number(phase.Emulated.Mean, 3)} for {Number(phase.Truth, 3)}")),
                    calm.All(phase => Math.Abs((phase.Emulated.Mean / phase.Truth) - 1) <= 0.1)),
                new("Section VI", "Interference makes them underestimate.",
                    "lower with it than without, beyond both confidence intervals",
                    $"{Number(phases[1].Emulated.Mean, 3)} against {Number(phases[2].Emulated.Mean, 3)}",
                    phases[1].Emulated.High < phases[2].Emulated.Low),
                new("Section VI", "They recover about 20 s after it ends.", "within 10% for good after 10 to 20 s",
                    $"after {Number(back, 3)} s", back is >= 10 and <= 20),
                new(Claim.Ours, "A total jam ends in an overshoot instead, because the count of neighbours has faded.",
                    "over twice the truth",
                    $"{Number(peak, 3)} times", peak > 2),
                new(Claim.Ours, "The fluid model predicts these phases.", "within 10% of the truth in each",
                    $"at most {Percent(missed)} apart", missed <= 0.1),
            ],
            [one.Span(22, 33, "interference"), all.Truth(trials[0]).Span(22, 33, "interference")])
        {
            Tables =
            [
                new("four-nodes", ["phase", "from_s", "to_s", "true_mean", "fluid", "emulated", "sd_of_one_run"],
                [
                    .. phases.Select(phase => new object[]
                    {
                        phase.Name, phase.From, phase.To, phase.Truth, phase.Fluid, phase.Emulated.Mean,
                        phase.Emulated.Deviation,
                    }),
                ]),
            ],
        };
    }

    private sealed record Phase(string Name, Trial[] Trials, double From, double To)
    {
        public Spread Emulated { get; } =
            Spread.Of(Trials.Select(trial => trial.Emulated.Average(sample => sample.Mean, From, To)));

        public double Fluid => Trials[0].Fluid.Average(sample => sample.Mean, From, To);

        public double Truth => Trials[0].Emulated.Average(sample => sample.TrueMean, From, To);
    }
}
