using System.Runtime.CompilerServices;
using ChemNet.Chemistry.Kinetics;
using ChemNet.Core;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Propagation;

namespace ChemNet.RadioMedium.Regions;

/// <summary>
/// Takes a region's members through a window, eight at a time. Each is told what it hears, and answers with what it
/// sends. One that adds a job to the batch gives its answer when the batch has run.
/// </summary>
internal sealed class MemberLoop(int members, NodeRegistry nodes, RadioChannel channel, Advance window)
{
    // One group in so many is timed, since reading the clock costs a tenth as much as a member.
    private const int GroupsPerTiming = 31;

    private readonly int[] _awake = new int[members + 1];

    // The members that sent anything, in the order of their pulses.
    private readonly int[] _senders = new int[members + 1];
    private int _senderCount;
    private int _groupsToTiming = GroupsPerTiming;
    private TimeSpan _timed;

    /// <param name="exchange">Gets a copy of each pulse, unless it is null.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(BoundaryExchange? exchange)
    {
        (window.Batch, window.Sent.Count, window.SentValues.Count, _senderCount) = (VesselBatch.OfThisThread, 0, 0, 0);
        for (var awake = AwakeBefore(window.To); !awake.IsEmpty;)
        {
            var size = Math.Min(awake.Length, VesselBatch.Capacity);
            if (--_groupsToTiming > 0)
                RunGroup(awake[..size], awake[size..], isTimed: false);
            else
                RunTimedGroup(awake[..size], awake[size..]);
            awake = awake[size..];
        }

        PutOnAir(exchange);
    }

    /// <summary>An estimate, since it was last taken.</summary>
    public TimeSpan TakeTimeInSensors()
    {
        (var taken, _timed) = (_timed * GroupsPerTiming, TimeSpan.Zero);
        return taken;
    }

    /// <summary>The members that have something to hear or to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> AwakeBefore(Instant end)
    {
        var (awake, count) = (_awake, 0);
        for (var member = 0; member < awake.Length - 1; member++)
        {
            awake[count] = member;
            count += Unsafe.BitCast<bool, byte>(!(channel.IsSilentAt(member) & nodes.Sleeps(member, end)));
        }

        return awake.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunTimedGroup(ReadOnlySpan<int> group, ReadOnlySpan<int> later)
    {
        _timed -= Pace.Now;
        RunGroup(group, later, isTimed: true);
        (_timed, _groupsToTiming) = (_timed + Pace.Now, GroupsPerTiming);
    }

    /// <param name="later">One of these is fetched into the cache as each member of the group finishes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunGroup(ReadOnlySpan<int> group, ReadOnlySpan<int> later, bool isTimed)
    {
        var (batch, memberOfJob, fetched) = (window.Batch, default(InlineArray8<int>), 0);
        batch.Clear();
        foreach (var member in group)
        {
            if (isTimed)
                _timed += Pace.Now;
            channel.Listen(member, window.Arrivals);
            if (isTimed)
                _timed -= Pace.Now;

            var (job, sent) = (batch.Count, window.Sent.Count);
            if (window.Arrivals.Count > 0 || !nodes.Sleeps(member, window.To))
                nodes.Advance(member, window);
            if (batch.Count > job)
                memberOfJob[job] = member;
            else
                Finish(member, sent, later, fetched++);
        }

        batch.Run();
        for (var job = 0; job < batch.Count; job++)
        {
            var sent = window.Sent.Count;
            nodes.Resume(memberOfJob[job], window, job);
            Finish(memberOfJob[job], sent, later, fetched++);
        }
    }

    /// <param name="sent">How many pulses the window had before this member's.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish(int member, int sent, ReadOnlySpan<int> later, int next)
    {
        if (next < later.Length)
            nodes.Prefetch(later[next]);
        _senders[_senderCount] = member;
        _senderCount += Unsafe.BitCast<bool, byte>(window.Sent.Count > sent);
    }

    // In one loop for all, because no processor can predict how many pulses a member sent.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PutOnAir(BoundaryExchange? exchange)
    {
        var (place, sender) = (-1, Pulse.Nobody);
        foreach (ref readonly var pulse in window.Sent.Items)
        {
            (place, sender) = (place + Unsafe.BitCast<bool, byte>(pulse.Sender != sender), pulse.Sender);
            channel.Send(pulse, _senders[place], window.SentValues);
            exchange?.Copy(pulse, _senders[place], window.SentValues);
        }
    }
}
