using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ChemNet.Core;

/// <summary>A list that is refilled every window, and so is read and written as a span.</summary>
public sealed class Buffer<T>
    where T : unmanaged
{
    private T[] _items = [];
    private int _count;

    /// <summary>Setting it drops items from the end.</summary>
    public int Count
    {
        get => _count;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)value, (uint)_count);
            _count = value;
        }
    }

    // The count never passes the length, and checking that at every use costs a fiftieth of a run.
    public Span<T> Items
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(_items), _count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item) => Append() = item;

    /// <summary>Adds an item for the caller to fill in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Append()
    {
        if (_count == _items.Length)
            Grow(_count + 1);
        return ref _items[_count++];
    }

    /// <summary>Sets the count. Items past the old count hold whatever was there before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Resize(int count)
    {
        if ((uint)count > (uint)_items.Length)
            Grow(count);
        _count = count;
        return Items;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int needed)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(needed);
        Array.Resize(ref _items, Math.Max(checked(needed + (needed / 2)), 4));
    }
}
