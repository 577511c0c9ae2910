using ChemNet.Analysis.Charts;
using ChemNet.Analysis.Fluid;
using ChemNet.Analysis.Graphs;
using ChemNet.Analysis.Networks;
using OxyPlot;
using static ChemNet.Results.Readable;

namespace ChemNet.Analysis.Paper.Experiments;

/// <summary>The paper's figures of sensors that find their mean on the ideal radio.</summary>
internal static class Convergence
{
    public static async Task<Finding> TwoNodesAsync(Laboratory laboratory)
    {
        var trial = await laboratory.RunAsync("two-nodes");
        var (first, truth) = (trial.Sensors().First(), trial.Emulated.Last.TrueMean);
        var exact = first.Select(
            point => (point.X, Y: truth + ((trial.Scenario.Readings[0] - truth) * Math.Exp(-2 * point.X)))).ToList();
        var apart = first.Zip(exact, (emulated, solved) => Math.Abs(emulated.Y - solved.Y)).Max() / truth;
        return new(
            "Two nodes",
            "The chemical reversible network: each of two vessels sends its molecules to the other, at coefficient 1.",
            [
                new("Section III", "Vessels with 500 and 300 molecules settle at their mean.",
                    "both within 1% at the end",
                    string.Join(" and ", trial.Results.Final().Select(state => Number(state.Estimate))),
                    trial.Emulated.Last.MaxError <= 0.01),
                new("Section III", "The differential equations describe the reactions.",
                    "within 1% of the solution throughout",
                    $"at most {Percent(apart)} apart", apart <= 0.01),
            ],
            [Figure.OfSensors("two-nodes", "Two vessels", trial)
                .Line("sensor 1, solved", exact, Palette.Green, LineStyle.Dot)]);
    }

    public static async Task<Finding> TopologiesAsync(Laboratory laboratory)
    {
        (Shape Shape, int Nodes, double Seconds)[] panels =
        [
            (Shape.Ring, 25, 170), (Shape.Complete, 25, 0.4), (Shape.Lattice, 25, 8), (Shape.SmallWorld, 25, 4),
            (Shape.Lattice, 100, 100), (Shape.SmallWorld, 100, 4),
        ];
        var trials = await Task.WhenAll(panels.Select(panel => laboratory.RunAsync(
            "topologies",
            $"{panel.Shape.Kind} {panel.Nodes}",
            [panel.Shape.Override(panel.Nodes), .. Shape.Lasting(panel.Seconds),
                .. panel.Nodes > 25 ? ["protocol.scale=20"] : Array.Empty<string>()])));
        var times = Array.ConvertAll(trials, trial => trial.Results.Summary.ConvergedAtS ?? double.NaN);
        var connectivity = Array.ConvertAll(trials, trial => AlgebraicConnectivity.Of(trial.Scenario.Topology).Value);
        var draws = Enumerable.Range(1, 40).Select(seed => AlgebraicConnectivity.Of(
            laboratory.Load("topologies", Shape.SmallWorld.Override(25), $"seed={seed}").Topology).Value).Order()
                .ToList();
        var structures =
            trials.Select(trial => NetworkStructure.Of(LinearModel.Of(trial.Scenario)?.Conversions() ?? [])).ToList();
        var drift = trials.Max(trial => trial.Emulated.Samples.Zip(
            trial.Fluid.Samples, (run, fluid) => Math.Abs((run.Mean / fluid.Mean) - 1)).Max());
        var small = Enumerable.Range(0, 4);
        return new(
            "Four topologies",
            "Broadcast and drain with a known degree, where sensor i reads i. The ring is directed, because only that "
            + "has the paper's algebraic connectivity. The small world is Watts and Strogatz's, with half its links "
            + "rewired. A unit of reading is 100 molecules with 25 sensors, and 20 with 100.",
            [
                new("Section IV", "The sensors converge to the mean on every topology.",
                    "all within 1% of it at the end",
                    $"the worst is {Percent(trials.Max(trial => trial.Emulated.Last.MaxError))} off",
                    trials.All(trial => trial.Emulated.Last.MaxError <= 0.01)),
                new("Section IV",
                    "The algebraic connectivity is 0.0314 for the ring, 25 for the complete graph and 0.8523 for the "
                    + "lattice.",
                    "equal to four decimals", string.Join(", ", connectivity[..3].Select(value => Number(value))),
                    small.Take(3)
                        .All(panel => Math.Abs(connectivity[panel] - panels[panel].Shape.Connectivity) < 1e-4)),
                new("Section IV", "For the small world it is 2.0269.", "within the range of 40 draws",
                    $"{Number(draws[0], 3)} to {Number(draws[^1], 3)}, median {Number(draws[20], 3)}",
                    draws[0] <= Shape.SmallWorld.Connectivity && Shape.SmallWorld.Connectivity <= draws[^1]),
                new("Section IV", "The higher the connectivity, the sooner the sensors agree.",
                    "both put the four in one order",
                    string.Join(
                        ", ",
                        small.OrderBy(panel => times[panel])
                            .Select(panel => $"{panels[panel].Shape.Kind} {Number(times[panel], 3)} s")),
                    times.All(double.IsFinite)
                        && small.OrderBy(panel => times[panel])
                        .SequenceEqual(small.OrderByDescending(panel => connectivity[panel]))),
                new("Appendix B", "The network over all sensors is weakly reversible and has deficiency zero.",
                    "computed for all six graphs",
                    $"deficiency at most {structures.Max(structure => structure.Deficiency)}; "
                    + $"{structures.Count(structure => structure.WeaklyReversible)} weakly reversible",
                    structures.All(
                        structure => structure is { Deficiency: 0, WeaklyReversible: true, Reactions: > 0 })),
                new(Claim.Ours, "The fluid model predicts the mean estimate on the ideal radio.",
                    "within 2% at every sample",
                    $"at most {Percent(drift)} apart", drift <= 0.02),
            ],
            [.. panels.Zip(
                trials,
                (panel, trial) => Figure.OfSensors(
                    $"{panel.Shape.Kind}-{panel.Nodes}", $"{panel.Shape.Kind}, {panel.Nodes} sensors", trial))])
        {
            Tables =
            [
                new("topologies", ["topology", "nodes", "algebraic_connectivity", "within_1_percent_s"],
                    [.. panels.Select(
                        (panel, i) => new object[] { panel.Shape.Kind, panel.Nodes, connectivity[i], times[i] })]),
            ],
        };
    }

    public static async Task<Finding> ChangingReadingsAsync(Laboratory laboratory)
    {
        var trials = await Task.WhenAll(
            laboratory.RunAsync("changing-readings", "ring"),
            laboratory.RunAsync("changing-readings", "complete", Shape.Complete.Override(30)));
        var (ring, complete) = (BeforeChanges(trials[0].Emulated), BeforeChanges(trials[1].Emulated));
        var drift = trials.Max(trial => trial.Emulated.Samples.Max(sample => sample.MeanError));
        return new(
            "Changing readings",
            "Thirty sensors whose readings are drawn afresh at 0 s, at 20 s, one by one between 25 and 40 s, and at 60 "
            + "s. The paper does not say how a new reading enters; here it steps the sensor's molecules by the change.",
            [
                new("Section IV", "The complete graph follows each new mean almost at once.",
                    "all within 2% over the last 10 s of each phase",
                    Listed(complete), complete.All(error => error <= 0.02)),
                new("Section IV", "The ring follows too, but needs longer.",
                    "its mean stays within 2% of the truth, and its worst sensor is further off than the complete "
                    + "graph's",
                    $"mean at most {Percent(drift)} off; worst sensor {Listed(ring)}",
                    drift <= 0.02 && ring.Zip(complete).All(pair => pair.First > pair.Second)),
            ],
            [
                Figure.OfSensors("changing-ring", "Changing readings on a ring", trials[0],
                    "A directed ring of 30 needs minutes to agree, so it is still on its way when the readings change "
                    + "again."),
                Figure.OfSensors("changing-complete", "Changing readings on a complete graph", trials[1]),
            ]);

        static double[] BeforeChanges(Course course) =>
            [.. ((double[])[19.9, 59.9, 79.9]).Select(end => course.Average(sample => sample.MaxError, end - 10, end))];

        static string Listed(double[] errors) => string.Join(", ", errors.Select(error => Percent(error)));
    }
}
