using ChemNet.Analysis.Charts;
using ChemNet.Analysis.Checks;
using ChemNet.Analysis.Fluid;
using ChemNet.RadioMedium;
using ChemNet.Results;
using OxyPlot;
using static ChemNet.Results.Readable;

namespace ChemNet.Analysis.Paper.Experiments;

/// <summary>Convergence times by topology and size: the paper's, its own equation's, and the sensors'.</summary>
internal static class TableOne
{
    private const double Factor = 1.6;

    public static async Task<Finding> RunAsync(Laboratory laboratory)
    {
        var sizes = laboratory.IsFull ? Shape.Sizes : Shape.Sizes[..3];
        var cells = await Task.WhenAll(
            from shape in Shape.All from nodes in sizes select Task.Run(() => MeasureAsync(laboratory, shape, nodes)));
        var rows = cells.ToLookup(cell => cell.Shape);
        var worst = cells.Max(
            cell => double.IsNaN(cell.Emulated) ? double.PositiveInfinity : Math.Abs((cell.Emulated / cell.Fluid) - 1));
        var growth =
            Shape.All.ToDictionary(shape => shape, shape => rows[shape].Last().Emulated / rows[shape].First().Emulated);
        var figure = new Figure(
            "table-1",
            "Time until every sensor is within 1% of the mean",
            new("time (s)", Log: true),
            new("sensors", Log: true))
        {
            Caption = "Lines are the fluid model, dots are emulated, and crosses are the paper's table.",
        };
        foreach (var (index, row) in rows.Index())
        {
            var colour = Palette.Nth(index);
            figure.Line(
                $"{row.Key.Kind}, fluid", row.Select(cell => ((double)cell.Nodes, cell.Fluid)), colour, width: 1.5)
                .Points(
                    $"{row.Key.Kind}, emulated",
                    row.Select(cell => ((double)cell.Nodes, cell.Emulated)),
                    colour,
                    MarkerType.Circle)
                .Points(
                    $"{row.Key.Kind}, paper",
                    row.Select(cell => ((double)cell.Nodes, cell.Paper)),
                    colour,
                    MarkerType.Cross);
        }
        return new(
            "Table I",
            "One sensor reads 60 and the rest 30. The paper times a “normalized mean squared error” of 0.01 without "
            + "defining it. We time the moment when every sensor is within 1% of the mean, which fits its table best. "
            + "Only the excess over 30 is made into molecules, 1,000 to the unit; on a balanced graph that changes no "
            + "equation."
            + (laboratory.IsFull ? "" : " --full adds 250 and 1,000 sensors."),
            [
                new(Claim.Ours, "The sensors take as long as the paper's equation says.",
                    "every cell within 10% of the fluid time",
                    $"{cells.Length} cells, at most {Percent(worst)} apart", worst <= 0.1),
                new("Table I", "The times are those to a normalised mean squared error of 0.01.",
                    "that error starts above 0.01 in every cell",
                    $"it starts below in {cells.Count(cell => cell.FirstNmse < 0.01)} of {cells.Length}",
                    cells.All(cell => cell.FirstNmse >= 0.01),
                    "With the mean squared error divided by the squared mean, 100 or more sensors are under 0.01 "
                    + "before anything happens. The paper must have used some other measure."),
                .. rows.Select(Row),
                new("Section IV",
                    "With more sensors, the ring slows down, the complete graph speeds up and the small world stays "
                    + "the same.",
                    "from the smallest size to the largest: over 2 times, under half, and in between",
                    string.Join(
                        ", ",
                        new[] { Shape.Ring, Shape.Complete, Shape.SmallWorld }.Select(
                            shape => $"× {Number(growth[shape], 2)}")),
                    growth[Shape.Ring] > 2 && growth[Shape.Complete] < 0.5
                        && growth[Shape.SmallWorld] is >= 0.5 and <= 2),
            ],
            [figure])
        {
            Tables =
            [
                new("table-1", ["topology", "nodes", "paper_s", "fluid_s", "emulated_s"],
                    [.. cells.Select(
                        cell => new object[] { cell.Shape.Kind, cell.Nodes, cell.Paper, cell.Fluid, cell.Emulated })]),
            ],
        };
    }

    private static Claim Row(IGrouping<Shape, Cell> row)
    {
        var ratios = row.Select(cell => cell.Paper / cell.Emulated).ToList();
        var againstFluid = row.Select(cell => cell.Paper / cell.Fluid).ToList();
        return new(
            "Table I",
            $"The {row.Key.Kind} row: {string.Join(", ", row.Select(cell => Number(cell.Paper)))} s.",
            $"each within a factor of {Factor} of ours",
            $"{string.Join(", ", row.Select(cell => Number(cell.Emulated, 3)))} s",
            ratios.All(ratio => ratio is <= Factor and >= 1 / Factor),
            $"The paper's times are {Number(againstFluid.Min(), 2)} to {Number(againstFluid.Max(), 2)} times what its "
            + "own equation, dc/dt = −L c, gives under this measure. " + (row.Key == Shape.SmallWorld
                ? "The time depends on the draw, chiefly on the first sensor's degree, and the paper rounds to whole "
                    + "seconds."
                : "No emulation that follows the equation can match them."));
    }

    private static async Task<Cell> MeasureAsync(Laboratory laboratory, Shape shape, int nodes)
    {
        var fluid = Outlook.FirstTime(
            laboratory.Load("table-1", shape.Override(nodes)),
            Instant.FromSeconds(1e4),
            now => Metrics.Of(now).MaxError <= Metrics.ConvergedError,
            laboratory.Cancel,
            Delay.Off) ?? double.NaN;
        var trial = await laboratory.RunAsync(
            "table-1", $"{shape.Kind} {nodes}", [shape.Override(nodes), .. Shape.Lasting(fluid > 0 ? 1.2 * fluid : 1)]);
        return new(
            shape, nodes, fluid, trial.Results.Summary.ConvergedAtS ?? double.NaN, trial.Emulated.Samples[0].Nmse);
    }

    private sealed record Cell(Shape Shape, int Nodes, double Fluid, double Emulated, double FirstNmse)
    {
        public double Paper => Shape.Times[Array.IndexOf(Shape.Sizes, Nodes)];
    }
}
