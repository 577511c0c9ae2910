namespace ChemNet.Analysis.Graphs;

/// <summary>
/// The Cholesky factor of a connected mirror graph's Laplacian, whose last vertex is held at 0 to make it regular.
/// Only each row's band is stored, from its first neighbour in the given order up to the diagonal.
/// </summary>
internal sealed class BandedLaplacian
{
    private const double MostWork = 3e8;

    private readonly List<int> _order;
    private readonly double[][] _rows;

    private BandedLaplacian(List<int> order, double[][] rows) => (_order, _rows) = (order, rows);

    /// <summary>Null if the band is too wide for factoring to pay.</summary>
    /// <param name="order">Every vertex, with neighbours near each other.</param>
    public static BandedLaplacian? TryFactor(Digraph graph, List<int> order)
    {
        var place = new int[graph.Count];
        for (var row = 0; row < place.Length; row++)
            place[order[row]] = row;
        var widths = new int[graph.Count - 1];
        for (var row = 0; row < widths.Length; row++)
        {
            foreach (var neighbour in graph[order[row]])
                widths[row] = Math.Max(widths[row], row - place[neighbour]);
        }
        if (widths.Sum(width => (double)width * width) > MostWork)
            return null;

        var rows = new double[widths.Length][];
        for (var row = 0; row < rows.Length; row++)
        {
            var (band, first) = (rows[row] = new double[widths[row] + 1], row - widths[row]);
            foreach (var neighbour in graph[order[row]])
            {
                band[^1] += 0.5;
                if (place[neighbour] < row)
                    band[place[neighbour] - first] -= 0.5;
            }
            for (var i = 0; i < band.Length; i++)
            {
                var above = rows[first + i];
                for (var back = Math.Min(i, above.Length - 1); back > 0; back--)
                    band[i] -= band[i - back] * above[^(back + 1)];
                band[i] = i < band.Length - 1 ? band[i] / above[^1] : Math.Sqrt(band[i]);
            }
        }
        return new(order, rows);
    }

    /// <summary>Finds an x with L x = −b, for a b that sums to 0. It is unique up to a constant.</summary>
    public void SolveNegated(double[] b, double[] x)
    {
        var work = new double[b.Length];
        for (var row = 0; row < _rows.Length; row++)
        {
            var (band, sum) = (_rows[row], -b[_order[row]]);
            for (var back = 1; back < band.Length; back++)
                sum -= band[^(back + 1)] * work[row - back];
            work[row] = sum / band[^1];
        }
        for (var row = _rows.Length - 1; row >= 0; row--)
        {
            var band = _rows[row];
            work[row] /= band[^1];
            for (var back = 1; back < band.Length; back++)
                work[row - back] -= band[^(back + 1)] * work[row];
        }
        for (var row = 0; row < work.Length; row++)
            x[_order[row]] = work[row];
    }
}
