using ChemNet.Chemistry;

namespace ChemNet.Analysis.Networks;

/// <summary>
/// The span of sparse whole-number vectors. It eliminates modulo the prime 2^61 − 1, so no rounding threshold decides
/// a rank; the rank could be too low only if that prime divided every largest minor.
/// </summary>
internal sealed class RowSpace
{
    private const ulong Prime = (1UL << 61) - 1;

    // By the highest species of each row.
    private readonly Dictionary<int, Dictionary<int, ulong>> _rows = [];

    public int Rank => _rows.Count;

    public void Add(IEnumerable<Term> vector)
    {
        var row = vector.AggregateBy(term => term.Species, 0L, (sum, term) => sum + term.Count)
            .Where(entry => entry.Value != 0)
            .ToDictionary(entry => entry.Key, entry => (ulong)(entry.Value + (long)Prime) % Prime);
        while (row.Count > 0 && row.Keys.Max() is var highest && !_rows.TryAdd(highest, row))
        {
            var known = _rows[highest];
            var (keep, remove) = (known[highest], Prime - row[highest]);
            row = row.Keys.Union(known.Keys)
                .Select(species => (species, Value: Combine(row, keep, known, remove, species)))
                .Where(entry => entry.Value != 0)
                .ToDictionary();
        }
    }

    private static ulong Combine(
        Dictionary<int, ulong> a, ulong timesA, Dictionary<int, ulong> b, ulong timesB, int at) =>
        (ulong)((((UInt128)a.GetValueOrDefault(at) * timesA) + ((UInt128)b.GetValueOrDefault(at) * timesB)) % Prime);
}
