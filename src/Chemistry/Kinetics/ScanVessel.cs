using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ChemNet.Core;
using static ChemNet.Chemistry.Kinetics.ReactionLanes;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>
/// The reaction algorithm for a network of up to eight reactions. It finds every wait afresh at each step, without a
/// branch, because which reaction comes next is something that no processor can predict. The speed is set by the chain
/// from one choice to the next, so the coefficients are kept out of it: work is counted in fractions over coefficient.
/// </summary>
internal sealed class ScanVessel : Vessel
{
    private readonly ReactionLanes _lanes;
    private State _state;

    public ScanVessel(Mechanism mechanism, VesselOptions options, RandomStream random, double at)
        : base(options, random, at)
    {
        var (species, reactions) = (mechanism.Network.Species, mechanism.Network.Reactions);
        var (context, pace) = (options.Context, options.Pace);
        _state.Counts = Double8.Of(lane => lane < species.Count ? species[lane].AmountIn(context) : 0);
        _state.Whole = Double8.Of(lane =>
            1 / Math.Max(lane < reactions.Count ? reactions[lane].CoefficientIn(context) * pace : 0, Nothing));
        _state.Unfinished = _state.Whole * Double8.Of(lane => lane < reactions.Count ? FirstFraction() : 1);
        _lanes = mechanism.Lanes!;
    }

    private Double8 Products => Product(_lanes.FactorsOf(_state.Counts));

    public override double this[int species] => _state.Counts[species];

    public override void Set(Mechanism mechanism, int species, double count, double at)
    {
        _state.Unfinished = (_state.Unfinished - (Products * (at - Now))).AtLeast(_state.Whole * Sliver);
        NextFiring = Now = at;
        _state.Counts = Double8.Of(lane => lane == species ? count : _state.Counts[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SaveOrRestore(StateArchive state)
    {
        base.SaveOrRestore(state);
        Double8.SaveOrRestore(ref _state.Counts, state);

        // The format has the factors too, though they follow from the counts.
        var (first, second) = _lanes.FactorsOf(_state.Counts);
        Double8.SaveOrRestore(ref first, state);
        Double8.SaveOrRestore(ref second, state);
        Double8.SaveOrRestore(ref _state.Unfinished, state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryJoin(VesselBatch batch, Mechanism mechanism, double until)
    {
        if (IsStochastic || !batch.Admits(mechanism.Lanes!, until))
            return false;
        batch.Add(_state.Whole, _state.Unfinished, _state.Counts, Now);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override VesselProgress Collect(VesselBatch batch, int job, Mechanism mechanism)
    {
        ref var group = ref batch.Group;
        var (from, progress) = (Now, batch.ProgressOf(job));
        (_state.Unfinished, Now) = (group.Unfinished[job], group.Now.Lane(job));
        if (progress.IsDone)
            NextFiring = group.NextAt.Lane(job);
        if ((_state.Counts = group.Counts[job]).Exceeds(MaxMolecules))
            CheckCounts(mechanism.Network);
        return CheckRate(progress, from, mechanism);
    }

    protected override double RateOf(int reaction) => (Products / _state.Whole)[reaction];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override VesselProgress Step(
        Mechanism mechanism, double until, ReadOnlySpan<Inflow> inflows, Span<Firing> sending) =>
        IsStochastic
            ? Scan(isStochastic: true, mechanism, until, inflows, sending)
            : Scan(isStochastic: false, mechanism, until, inflows, sending);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double8 Product((Double8 First, Double8 Second) factors) =>
        factors.First.AtLeast(Nothing) * factors.Second.AtLeast(Nothing);

    // Inlined twice, so that the deterministic loop has no call in it and keeps its vectors in registers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VesselProgress Scan(
        bool isStochastic, Mechanism mechanism, double until, ReadOnlySpan<Inflow> inflows, Span<Firing> sending)
    {
        var steps = mechanism.Lanes!.Steps;
        var (first, second) = _lanes.FactorsOf(_state.Counts);
        var (unfinished, now) = (_state.Unfinished, Now);
        int taken = 0, sent = 0, stepped = 0;
        for (; stepped < sending.Length; stepped++)
        {
            var inflow = taken < inflows.Length ? inflows[taken] : new Inflow(Never, 0);
            var arrival = (BitConverter.DoubleToInt64Bits(inflow.At - now) & ~StepBits) + Double8.Count + inflow.Kind;
            var product = Product((first, second));
            var waits = (unfinished / product).WithStep(Vector512.Create(0L, 1, 2, 3, 4, 5, 6, 7));
            var least = Vector128.MinNative(waits.Least(), Vector128.CreateScalarUnsafe(arrival).AsDouble());
            var number = (int)(least.AsInt64().ToScalar() & StepBits);
            var wait = (least & Vector128.Create(~StepBits).AsDouble()).ToScalar();
            if (now + wait >= until && taken == inflows.Length)
            {
                NextFiring = now + wait;
                break;
            }

            ref readonly var step = ref steps[number];
            var renewed = step.Renewed * _state.Whole;
            if (isStochastic && number < Double8.Count)
                renewed *= NextFraction();
            now += wait;
            first += step.First;
            second += step.Second;
            unfinished = (unfinished - (product * wait)).AtLeast(renewed);
            _state.Counts += step.Counts;
            sending[sent] = new Firing(now, number);
            sent += step.Sends;
            taken += number / Double8.Count;
        }

        (_state.Unfinished, Now) = (unfinished, now);
        if (_state.Counts.Exceeds(MaxMolecules))
            CheckCounts(mechanism.Network);
        return new VesselProgress(taken, stepped - taken, sent, IsDone: stepped < sending.Length);
    }

    private void CheckCounts(ReactionNetwork network)
    {
        for (var species = 0; species < network.Species.Count; species++)
            CheckCount(network, species);
    }

    // Packed, so that a vessel is no longer than a prefetch.
    [StructLayout(LayoutKind.Sequential, Pack = sizeof(double))]
    private struct State
    {
        /// <summary>The work of a whole firing.</summary>
        public Double8 Whole;
        public Double8 Unfinished;
        public Double8 Counts;
    }
}
