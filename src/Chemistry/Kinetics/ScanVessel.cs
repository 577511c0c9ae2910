using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>
/// The reaction algorithm for a network that fits in one vector. It finds every rate and wait afresh at each step, and
/// the only branch is the loop's, because which reaction comes next is something that no processor can predict.
/// Each operation is exact or rounded lane by lane, so the result is the same whatever the hardware's vector width.
/// </summary>
internal sealed class ScanVessel : Vessel
{
    private const long LaneBits = Lanes.Count - 1;

    // Keeps a fraction above zero, so that a stalled reaction waits for ever and not for 0/0.
    private const double Sliver = 1e-30;

    private readonly Vector512<double> _coefficients;
    private Vector512<double> _first;
    private Vector512<double> _second;
    private Vector512<double> _unfinished;
    private Vector512<double> _counts;

    public ScanVessel(Mechanism mechanism, Conditions conditions, RandomStream random, double at)
        : base(conditions, random, at)
    {
        var (species, reactions) = (mechanism.Network.Species, mechanism.Network.Reactions);
        var surroundings = conditions.Surroundings;
        _counts = Lanes.Of(lane => lane < species.Count ? species[lane].AmountIn(surroundings) : 0);
        _coefficients = Lanes.Of(lane => lane < reactions.Count ? Math.Abs(reactions[lane].CoefficientIn(surroundings)) : 0)
            * conditions.Pace;
        _unfinished = Lanes.Of(lane => lane < reactions.Count ? FirstFraction() : 1);
        (_first, _second) = mechanism.Lanes!.FactorsOf(_counts);
    }

    public override double this[int species] => _counts[species];

    public override void Set(Mechanism mechanism, int species, double count, double at)
    {
        _unfinished = WorkOff(_unfinished, Rates(_coefficients, _first, _second), Vector512.Create(at - Now));
        NextFiring = Now = at;
        _counts = _counts.WithElement(species, count);
        (_first, _second) = mechanism.Lanes!.FactorsOf(_counts);
    }

    protected override double RateOf(int reaction) => Rates(_coefficients, _first, _second)[reaction];

    protected override Stretch Step(Mechanism mechanism, double until, ReadOnlySpan<Inflow> inflows, Span<Firing> sending)
    {
        var steps = mechanism.Lanes!.Steps;
        var (coefficients, first, second, unfinished, counts) = (_coefficients, _first, _second, _unfinished, _counts);
        var lanes = Vector512<long>.Indices;
        var arrivalLane = Vector512.Equals(lanes, Vector512.Create<long>(Lanes.ArrivalLane)).AsDouble();
        var now = Now;
        int taken = 0, sent = 0, stepped = 0;
        for (; stepped < sending.Length; stepped++)
        {
            var inflow = taken < inflows.Length ? inflows[taken] : new Inflow(double.PositiveInfinity, 0);
            var rates = Rates(coefficients, first, second);
            var waits = Vector512.ConditionalSelect(arrivalLane, Vector512.Create(inflow.At - now), unfinished / rates);

            // Positive doubles order as their bits do. With its lane in its last bits, the least wait says whose it is.
            var least = Least((waits.AsInt64() & Vector512.Create(~LaneBits)) | lanes);
            var lane = (int)(least.ToScalar() & LaneBits);
            var wait = (least & Vector128.Create(~LaneBits)).AsDouble().ToScalar();
            if (now + wait >= until && taken == inflows.Length)
            {
                NextFiring = now + wait;
                break;
            }

            now += wait;
            var arrived = (lane + 1) >> 3;
            ref readonly var step = ref steps[lane + (inflow.Kind & -arrived)];
            first += step.First;
            second += step.Second;
            counts += step.Counts;
            unfinished = Vector512.ConditionalSelect(
                Vector512.Equals(lanes, Vector512.Create<long>(lane)).AsDouble(),
                Vector512.Create(IsStochastic && arrived == 0 ? NextFraction() : 1),
                WorkOff(unfinished, rates, Vector512.Create(wait)));
            sending[sent] = new Firing(now, lane);
            sent += step.Sends;
            taken += arrived;
        }
        (_first, _second, _unfinished, _counts, Now) = (first, second, unfinished, counts, now);

        if (Vector512.GreaterThanAny(counts, Vector512.Create(MaxMolecules)))
            CheckCounts(mechanism.Network);
        return new Stretch(taken, stepped - taken, sent, IsDone: stepped < sending.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Rates(Vector512<double> coefficients, Vector512<double> first, Vector512<double> second) =>
        coefficients * NotNegative(first) * NotNegative(second);

    // On the bits, since processors disagree about the larger of 0 and −0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> NotNegative(Vector512<double> factors) =>
        Vector512.Max(factors.AsInt64(), Vector512<long>.Zero).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> WorkOff(Vector512<double> unfinished, Vector512<double> rates, Vector512<double> wait) =>
        Vector512.MaxNative(unfinished - (rates * wait), Vector512.Create(Sliver));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<long> Least(Vector512<long> eight)
    {
        var four = Vector256.Min(eight.GetLower(), eight.GetUpper());
        var two = Vector128.Min(four.GetLower(), four.GetUpper());
        return Vector128.Min(two, Vector128.Shuffle(two, Vector128.Create(1L, 0L)));
    }

    private void CheckCounts(ReactionNetwork network)
    {
        for (var species = 0; species < network.Species.Count; species++)
            CheckCount(network, species);
    }
}
