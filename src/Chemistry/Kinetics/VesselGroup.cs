using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ChemNet.Chemistry.Kinetics.ReactionLanes;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>
/// The algorithm of <see cref="ScanVessel"/> for eight vessels at once, one to a lane. It does the same arithmetic in
/// the same order, so the results are the same to the last bit. A vessel that has finished waits for no time.
/// </summary>
internal struct VesselGroup
{
    // These three have a row for each vessel, but from Begin to End one for each reaction or species.
    public InlineArray8<Double8> Whole;
    public InlineArray8<Double8> Unfinished;
    public InlineArray8<Double8> Counts;

    /// <summary>The time of the last step.</summary>
    public Double8 Now;

    /// <summary>The time of the next.</summary>
    public Double8 NextAt;

    /// <summary>The last step, or -1 if there was none in the last round.</summary>
    public Long8 Step;

    /// <summary>How many steps each has taken.</summary>
    public Long8 Steps;

    /// <summary>The place of each one's next inflow. After its last comes one at <see cref="Never"/>.</summary>
    public Long8 Inflow;

    private InlineArray8<Double8> _products;
    private Factors _factors;
    private Double8 _least;
    private Double8 _wait;

    /// <summary>Follows the filling of the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin()
    {
        Whole.Transpose();
        Unfinished.Transpose();
        Counts.Transpose();
        for (var species = 0; species < 8; species++)
            SetCount(species, Counts[species]);
        (_factors[NoReactant], _wait, Step, Steps) = (Double8.One, Double8.Zero, Long8.AllBitsSet, Long8.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End()
    {
        Unfinished.Transpose();
        Counts.Transpose();
    }

    /// <summary>Brings the fractions up to the last step, and finds each vessel's next.</summary>
    /// <returns>All bits in the lanes that have one to take.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double8 Choose(StepColumns columns, ReadOnlySpan<Inflow> inflows, Double8 until)
    {
        var factors = columns.Factors;
        var (at, kinds) = Gather(inflows);
        var least = (at - Now).WithStep(kinds + Vector512.Create((long)Double8.Count));

        // A vessel alone has lanes with no reaction, which fire at the end of time.
        if (factors.Length < Double8.Count)
            least = Vector512.MinNative(least, Vector512.Create(1 / Nothing).WithStep(Long8.Zero));
        var (wait, fired, number) = (_wait, Step, Long8.Zero);
        for (var reaction = 0; reaction < factors.Length; reaction++, number += Long8.One)
        {
            var row = reaction & 7;
            var (whole, hasFired) = (Whole[row], Vector512.Equals(fired, number).AsDouble());
            var renewed = Vector512.ConditionalSelect(hasFired, whole, whole * Sliver);
            var unfinished = Unfinished[row] = (Unfinished[row] - (wait * _products[row])).AtLeast(renewed);
            var product = _products[row] = _factors[factors[reaction].First] * _factors[factors[reaction].Second];
            least = Vector512.MinNative(least, (unfinished / product).WithStep(number));
        }

        _least = least;
        var next = NextAt = Now + least.WithStep(Long8.Zero);
        return Vector512.LessThan(Vector512.MinNative(next, at), until);
    }

    /// <summary>Takes the steps that were chosen, in some lanes.</summary>
    /// <returns>A bit for each lane whose step sends pulses.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Take(StepColumns columns, Double8 lanes)
    {
        var (step, taking) = (_least.AsInt64() & Vector512.Create(StepBits), lanes.AsInt64());
        Inflow += (step >>> 3) & taking;
        foreach (ref readonly var change in columns.Changes.AsSpan())
        {
            var added = Double8.Lookup(change.ByReaction, change.ByInflow, step) & lanes;
            SetCount(change.Species & 7, Counts[change.Species & 7] + added);
        }

        Now += _wait = _least.WithStep(Long8.Zero) & lanes;
        Step = step | ~taking;
        Steps -= taking;
        return (Double8.Lookup(columns.Sends, Double8.Zero, step) & lanes).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCount(int species, Double8 count)
    {
        Counts[species] = count;
        _factors[species] = count.AtLeast(Nothing);
        _factors[species + StepColumns.LessOne] = (count - Double8.One).AtLeast(Nothing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Double8 At, Long8 Kinds) Gather(ReadOnlySpan<Inflow> inflows)
    {
        var all = MemoryMarshal.Cast<Inflow, Vector128<double>>(inflows);
        ref var at = ref Inflow;
        var low = Vector512.Create(
            Vector256.Create(all[(int)at.Lane(0)], all[(int)at.Lane(1)]),
            Vector256.Create(all[(int)at.Lane(2)], all[(int)at.Lane(3)]));
        var high = Vector512.Create(
            Vector256.Create(all[(int)at.Lane(4)], all[(int)at.Lane(5)]),
            Vector256.Create(all[(int)at.Lane(6)], all[(int)at.Lane(7)]));
        var times = Vector512.CreateSequence(0L, 2);
        var kinds = Double8.Lookup(low, high, Vector512.CreateSequence(1L, 2)).AsInt64() & Vector512.Create(7L);
        return (Double8.Lookup(low, high, times), kinds);
    }

    [InlineArray(StepColumns.LessOne + 8)]
    private struct Factors
    {
        private Double8 _first;
    }
}
