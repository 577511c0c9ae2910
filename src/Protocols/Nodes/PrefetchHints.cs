using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ChemNet.Protocols.Nodes;

/// <summary>
/// The objects that a node touches in every window. A large network does not fit in the cache, and a call to an actor
/// follows half a dozen pointers, each a miss. So the medium has a later node's memory fetched while this one runs.
/// They are only hints: nothing is read through them.
/// </summary>
public readonly struct PrefetchHints(IReadOnlyList<object> objects)
{
    /// <summary>Any more are left out. If there are fewer, the last is repeated.</summary>
    public const int Count = 5;

    private readonly object? _first = At(objects, 0), _second = At(objects, 1), _third = At(objects, 2);
    private readonly object? _fourth = At(objects, 3), _fifth = At(objects, 4);

    /// <summary>Fetches the first 256 bytes of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch()
    {
        if (!Sse.IsSupported)
            return;
        Prefetch(_first);
        Prefetch(_second);
        Prefetch(_third);
        Prefetch(_fourth);
        Prefetch(_fifth);
    }

    private static object At(IReadOnlyList<object> objects, int place) => objects[Math.Min(place, objects.Count - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(object? start)
    {
        var address = (byte*)Unsafe.As<object?, nint>(ref start);
        Sse.Prefetch0(address);
        Sse.Prefetch0(address + 64);
        Sse.Prefetch0(address + 128);
        Sse.Prefetch0(address + 192);
    }
}
