namespace ChemNet.Chemistry.Kinetics;

/// <summary>A binary heap of reactions by putative time, in which any reaction's time can be changed.</summary>
internal sealed class IndexedQueue(int reactions)
{
    private readonly double[] _times = [.. Enumerable.Repeat(double.PositiveInfinity, reactions)];
    private readonly int[] _heap = [.. Enumerable.Range(0, reactions)];
    private readonly int[] _slots = [.. Enumerable.Range(0, reactions)];

    /// <summary>The reaction with the least time. Of equals, the one written first.</summary>
    public int First => _heap[0];

    public double this[int reaction]
    {
        get => _times[reaction];
        set
        {
            _times[reaction] = value;
            var slot = _slots[reaction];
            while (slot > 0 && Precedes(reaction, _heap[(slot - 1) / 2]))
                slot = Fill(slot, from: (slot - 1) / 2);
            while (EarlierChild(slot) is var child && child < _heap.Length && Precedes(_heap[child], reaction))
                slot = Fill(slot, from: child);
            (_heap[slot], _slots[reaction]) = (reaction, slot);
        }
    }

    private bool Precedes(int a, int b) => _times[a] < _times[b] || (_times[a] == _times[b] && a < b);

    private int EarlierChild(int slot)
    {
        var left = (2 * slot) + 1;
        return left + 1 < _heap.Length && Precedes(_heap[left + 1], _heap[left]) ? left + 1 : left;
    }

    private int Fill(int slot, int from)
    {
        _heap[slot] = _heap[from];
        _slots[_heap[slot]] = slot;
        return from;
    }
}
