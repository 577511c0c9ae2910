using System.Runtime.CompilerServices;
using ChemNet.Core;

namespace ChemNet.Protocols.Pulses;

/// <summary>
/// Where a packet's numbers are, in the buffer that travels with it. Whoever keeps a packet copies them into a buffer
/// of its own, so a packet of any length needs no allocation, and a bare pulse pays nothing for it.
/// </summary>
public readonly record struct Payload(int Start, int Count)
{
    /// <summary>Adds numbers to a buffer, and says where they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Payload Store(ReadOnlySpan<double> values, Buffer<double> buffer)
    {
        if (values.IsEmpty)
            return default;
        var start = buffer.Count;
        values.CopyTo(buffer.Resize(start + values.Length)[start..]);
        return new(start, values.Length);
    }

    public ReadOnlySpan<double> In(ReadOnlySpan<double> buffer) => buffer.Slice(Start, Count);

    /// <summary>Saves the numbers, or adds the saved ones to the buffer.</summary>
    public Payload Pass(StateArchive state, Buffer<double> buffer)
    {
        var count = state.PassCount(Count);
        if (count == 0)
            return default;
        var start = state.IsRestoring ? buffer.Count : Start;
        state.Keep((state.IsRestoring ? buffer.Resize(start + count) : buffer.Items).Slice(start, count));
        return new(start, count);
    }
}
