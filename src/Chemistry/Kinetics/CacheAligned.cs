using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>A value that starts on a cache line. A vector that lies across two lines costs twice as much.</summary>
internal readonly struct CacheAligned<T>
    where T : unmanaged
{
    private const int Line = 64;

    private readonly byte[] _bytes = GC.AllocateArray<byte>(Unsafe.SizeOf<T>() + Line, pinned: true);
    private readonly int _start;

    public CacheAligned() => _start = Line - (int)(Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (Line - 1));

    public ref T Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<byte, T>(ref _bytes[_start]);
    }
}
