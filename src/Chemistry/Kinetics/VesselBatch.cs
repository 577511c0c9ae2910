using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ChemNet.Core;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>
/// Does the arithmetic of up to eight vessels together. Alone, each step of a vessel waits for the division of the step
/// before. A batch has only copies of their numbers, and gives each just what <see cref="Vessel.Run"/> would.
/// </summary>
public sealed class VesselBatch
{
    public const int Capacity = 8;

    // Not a power of two, or every job's first firings would compete for one place in the cache.
    private const int FiringsPerJob = Vessel.StretchLength + 12;

    // One word has a bit for each job in so many rounds.
    private const int LoggedRounds = 64 / Capacity;

    private readonly CacheAligned<VesselGroup> _group = new();
    private readonly CacheAligned<InlineArray8<(Double8 At, Long8 Step)>> _log = new();
    private readonly Buffer<Inflow> _inflows = new();
    private readonly Firing[] _firings = new Firing[Capacity * FiringsPerJob];
    private InlineArray8<(int InflowsStart, int InflowsEnd, int Sent)> _jobs;
    private int _nextInflow;
    private ReactionLanes? _lanes;
    private double _until;

    /// <summary>One that stays in the cache of the core.</summary>
    [field: ThreadStatic]
    public static VesselBatch OfThisThread => field ??= new();

    /// <summary>Whether it takes any jobs. With narrower vectors, vessels are faster alone.</summary>
    public bool IsOpen { get; init; } = Vector512.IsHardwareAccelerated;

    public int Count { get; private set; }

    internal ref VesselGroup Group => ref _group.Value;

    public void Clear() => Count = _nextInflow = 0;

    /// <summary>Room for the inflows of the vessel that will join next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Inflow> NextInflows(int count)
    {
        var inflows = _inflows.Resize(_nextInflow + count + 1).Slice(_nextInflow, count + 1);
        inflows[count] = new Inflow(ReactionLanes.Never, 0);
        return inflows[..count];
    }

    /// <summary>The inflows that a job has not taken in. There are some only if it is not done.</summary>
    public ReadOnlySpan<Inflow> InflowsLeft(int job) => _inflows.Items[(int)Group.Inflow[job].._jobs[job].InflowsEnd];

    /// <summary>The firings of a job that send pulses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Firing> Firings(int job) => _firings.AsSpan(job * FiringsPerJob, _jobs[job].Sent);

    /// <summary>In each round, every job that is not done takes one step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        if (Count == 0)
            return;
        ref var group = ref Group;
        for (var idle = Count; idle < Capacity; idle++)
            (group.Now.Lane(idle), group.Inflow.Lane(idle)) = (ReactionLanes.Never, _nextInflow - 1);
        ref var log = ref _log.Value;
        var (columns, until, sending) = (_lanes!.Columns, Vector512.Create(_until), 0UL);
        ReadOnlySpan<Inflow> inflows = _inflows.Items;
        group.Begin();
        for (var round = 0; ; round++)
        {
            var due = group.Choose(columns, inflows, until);
            if (due.AsInt64() == Long8.Zero || round == Vessel.StretchLength)
                break;
            var place = round & (LoggedRounds - 1);
            sending |= group.Take(columns, due) << (Capacity * place);
            log[place] = (group.Now, group.Step);
            if (place == LoggedRounds - 1)
                File(ref sending);
        }

        File(ref sending);
        group.End();
    }

    /// <summary>All its jobs have one mechanism and one end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool Admits(ReactionLanes lanes, double until)
    {
        if (Count == 0)
            (_lanes, _until) = (lanes, until);
        return IsOpen && Count < Capacity && lanes == _lanes && until == _until;
    }

    /// <summary>Adds a job with the inflows that have just been written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Add(in Double8 whole, in Double8 unfinished, in Double8 counts, double now)
    {
        var job = Count++ & (Capacity - 1);
        ref var group = ref Group;
        group.Whole[job] = whole;
        group.Unfinished[job] = unfinished;
        group.Counts[job] = counts;
        group.Now.Lane(job) = now;
        group.Inflow.Lane(job) = _nextInflow;
        _jobs[job] = (_nextInflow, _inflows.Count - 1, 0);
        _nextInflow = _inflows.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal VesselProgress ProgressOf(int job)
    {
        var (start, end, sent) = _jobs[job];
        ref var group = ref Group;
        var (inflow, steps) = ((int)group.Inflow.Lane(job), (int)group.Steps.Lane(job));
        return new(inflow - start, steps - (inflow - start), sent, steps < Vessel.StretchLength && inflow == end);
    }

    /// <summary>Moves the logged steps that have a bit to their jobs' firings, and clears the bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void File(ref ulong sending)
    {
        ref var log = ref _log.Value;
        for (; sending != 0; sending &= sending - 1)
        {
            var bit = BitOperations.TrailingZeroCount(sending);
            var job = bit & (Capacity - 1);
            ref var round = ref log[(bit >> 3) & (LoggedRounds - 1)];
            _firings[(job * FiringsPerJob) + _jobs[job].Sent++] = new(round.At.Lane(job), (int)round.Step.Lane(job));
        }
    }
}
