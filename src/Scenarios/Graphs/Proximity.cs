using ChemNet.Chemistry;

namespace ChemNet.Scenarios.Graphs;

/// <summary>Finds the pairs of nodes within a range, by looking only in adjacent cells of a grid.</summary>
internal static class Proximity
{
    // A range includes its boundary, even where 0.3 - 0.1 comes out a hair above 0.2.
    private const double Slack = 1 + 1e-9;

    public static bool IsWithin(double distanceSquared, double range) => distanceSquared <= range * range * Slack;

    /// <summary>Calls <paramref name="visit"/> once for each pair, with the square of its distance.</summary>
    public static void ForEachPair(IReadOnlyList<Position> positions, double range, Action<int, int, double> visit)
    {
        var side = Math.Max(range * Slack, double.Epsilon);
        var isFlat = positions.All(position => position.Z == positions[0].Z);
        var lastInCell = new Dictionary<(long X, long Y, long Z), int>(positions.Count / 2);
        var previousInCell = new int[positions.Count];
        for (var node = 0; node < positions.Count; node++)
        {
            var here = positions[node];
            var cell = (X: Cell(here.X), Y: Cell(here.Y), Z: Cell(here.Z));
            for (var step = isFlat ? 9 : 0; step < (isFlat ? 18 : 27); step++)
            {
                var near = (cell.X + (step % 3) - 1, cell.Y + (step / 3 % 3) - 1, cell.Z + (step / 9) - 1);
                for (var other = lastInCell.GetValueOrDefault(near, -1); other >= 0; other = previousInCell[other])
                {
                    var there = positions[other];
                    var (x, y, z) = (here.X - there.X, here.Y - there.Y, here.Z - there.Z);
                    if ((x * x) + (y * y) + (z * z) is var squared && IsWithin(squared, range))
                        visit(other, node, squared);
                }
            }
            previousInCell[node] = lastInCell.GetValueOrDefault(cell, -1);
            lastInCell[cell] = node;
        }

        long Cell(double coordinate) => (long)Math.Floor(coordinate / side);
    }

    public static LinkList Links(IReadOnlyList<Position> positions, double range, Place place)
    {
        var links = new LinkList();
        ForEachPair(positions, range, (a, b, _) => links.AddBothWays(new Link(a, b), place));
        return links;
    }
}
