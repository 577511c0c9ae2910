global using Double8 = System.Runtime.Intrinsics.Vector512<double>;
global using Long8 = System.Runtime.Intrinsics.Vector512<long>;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ChemNet.Core;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>
/// Eight doubles that are worked on together. Each operation is exact or rounded lane by lane, so no result depends on
/// the width of the processor's vectors. No lane may be NaN.
/// </summary>
internal static class Double8Extensions
{
    /// <summary>One lane of a vector that is in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T Lane<T>(this ref Vector512<T> vector, int lane)
        where T : struct => ref Unsafe.As<Vector512<T>, InlineArray8<T>>(ref vector)[lane & 7];

    /// <summary>Exchanges rows and lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(this ref InlineArray8<Double8> rows)
    {
        // Shuffling two halves together three times brings every value to its place.
        var (a, b) = Interleave(rows[0], rows[4]);
        var (c, d) = Interleave(rows[1], rows[5]);
        var (e, f) = Interleave(rows[2], rows[6]);
        var (g, h) = Interleave(rows[3], rows[7]);
        ((a, e), (b, f), (c, g), (d, h)) = (Interleave(a, e), Interleave(b, f), Interleave(c, g), Interleave(d, h));
        (rows[0], rows[1]) = Interleave(a, c);
        (rows[2], rows[3]) = Interleave(e, g);
        (rows[4], rows[5]) = Interleave(b, d);
        (rows[6], rows[7]) = Interleave(f, h);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Double8, Double8) Interleave(Double8 a, Double8 b) => (
        Double8.Lookup(a, b, Vector512.Create(0, 8, 1, 9, 2, 10, 3, 11L)),
        Double8.Lookup(a, b, Vector512.Create(4, 12, 5, 13, 6, 14, 7, 15L)));

    extension(Double8 lanes)
    {
        public static Double8 Of(Func<int, double> lane) =>
            Vector512.Create(lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7));

        /// <summary>For each lane, the value that its index names.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Double8 Lookup(in Double8 values, in Long8 indices)
        {
            if (Avx512F.IsSupported)
                return Avx512F.PermuteVar8x64(values, indices);
            ref var table = ref Unsafe.AsRef(in values);
            ref var at = ref Unsafe.AsRef(in indices);
            return Vector512.Create(
                table.Lane((int)at.Lane(0)), table.Lane((int)at.Lane(1)), table.Lane((int)at.Lane(2)),
                table.Lane((int)at.Lane(3)), table.Lane((int)at.Lane(4)), table.Lane((int)at.Lane(5)),
                table.Lane((int)at.Lane(6)), table.Lane((int)at.Lane(7)));
        }

        /// <summary>For each lane, the one of sixteen values that its index names.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Double8 Lookup(Double8 low, Double8 high, Long8 indices) => Avx512F.IsSupported
            ? Avx512F.PermuteVar8x64x2(low, indices, high)
            : Vector512.ConditionalSelect(
                Vector512.LessThan(indices, Vector512.Create(8L)).AsDouble(),
                Lookup(low, indices),
                Lookup(high, indices));

        public static void SaveOrRestore(ref Double8 field, StateArchive state) =>
            state.Keep(MemoryMarshal.Cast<Double8, double>(new Span<Double8>(ref field)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Double8 AtLeast(Double8 floor) => Vector512.MaxNative(lanes, floor);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Double8 AtLeast(double floor) => Vector512.MaxNative(lanes, Vector512.Create(floor));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Exceeds(double limit) => Vector512.GreaterThanAny(lanes, Vector512.Create(limit));

        /// <summary>Each wait, with its last bits replaced by the number of its step.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Double8 WithStep(Long8 steps) =>
            ((lanes.AsInt64() & Vector512.Create(~ReactionLanes.StepBits)) | steps).AsDouble();

        /// <summary>The least value, in both halves.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<double> Least()
        {
            var four = Vector256.MinNative(lanes.GetUpper(), lanes.GetLower());
            var two = Vector128.MinNative(four.GetUpper(), four.GetLower());
            return Vector128.MinNative(two, Vector128.Shuffle(two, Vector128.Create(1L, 0L)));
        }
    }
}
