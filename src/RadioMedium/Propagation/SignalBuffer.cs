using System.Runtime.CompilerServices;
using ChemNet.Core;
using ChemNet.Protocols.Pulses;

namespace ChemNet.RadioMedium.Propagation;

/// <summary>A pulse, and whose hops it travels.</summary>
internal struct Transmission(in Pulse pulse, int source)
{
    public Pulse Pulse = pulse;

    /// <summary>Its sender's place in the region's plan; for a burst, the complement of its jam's number.</summary>
    public int Source = source;
}

/// <summary>What a pulse is to one receiver.</summary>
internal enum SignalRole
{
    /// <summary>Meant for it, and heard unless something overlaps it.</summary>
    Message,

    /// <summary>
    /// Only energy: it is meant for another node, or its link dropped it, or there is no link. To a
    /// <see cref="Receiver"/>, so is a pulse that is judged in another window.
    /// </summary>
    Noise,
    Burst,

    /// <summary>The receiver is sending it.</summary>
    Own,
}

/// <summary>One pulse at one receiver, in four bytes.</summary>
internal readonly struct Signal(int pulse, SignalRole role)
{
    private readonly int _bits = (pulse << 2) | (int)role;

    /// <summary>Its place in <see cref="SignalBuffer.Pulses"/>.</summary>
    public int Pulse => _bits >> 2;

    public SignalRole Role => (SignalRole)(_bits & 3);
}

/// <summary>
/// What each member of a region has at its antenna in one window. The regions on a thread share one of these, so it
/// stays in that core's cache.
/// </summary>
internal sealed class SignalBuffer
{
    private readonly Buffer<int> _bucketEnds = new();
    private readonly Buffer<int> _senders = new();

    [field: ThreadStatic]
    public static SignalBuffer OfThisThread => field ??= new();

    /// <summary>Ordered by start, then by sender, then by end.</summary>
    public Buffer<Transmission> Pulses { get; } = new();

    /// <summary>Member after member, each in the order of <see cref="Pulses"/>.</summary>
    public Buffer<Signal> All { get; } = new();

    /// <summary>Beside <see cref="All"/>, in milliwatts, if the radio has signal strengths.</summary>
    public Buffer<float> Powers { get; } = new();

    /// <summary>By source: how many of the pulses are its.</summary>
    public Buffer<int> Sent { get; } = new();

    /// <summary>By member: where its signals start in <see cref="All"/>.</summary>
    public Buffer<int> Starts { get; } = new();

    /// <summary>By member: where they end.</summary>
    public Buffer<int> Ends { get; } = new();

    /// <summary>The sources that have <see cref="Sent"/> any, found without a branch for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Senders()
    {
        var sent = Sent.Items;
        var senders = _senders.Resize(sent.Length);
        var count = 0;
        for (var source = 0; source < sent.Length; source++)
        {
            senders[count] = source;
            count += Unsafe.BitCast<bool, byte>(sent[source] > 0);
        }
        return senders[..count];
    }

    /// <summary>
    /// Fills <see cref="Pulses"/>. Starts are spread evenly over a window, so dealing them into as many buckets as
    /// there are pulses leaves little for the insertion sort that follows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ReadOnlySpan<Transmission> pulses, Instant from, Duration span)
    {
        var sorted = Pulses.Resize(pulses.Length);
        var ends = _bucketEnds.Resize((2 * pulses.Length) + 1);
        var (perNanosecond, last) = ((double)(ends.Length - 1) / span.Nanoseconds, ends.Length - 1);
        ends.Clear();
        foreach (ref readonly var each in pulses)
            ends[BucketOf(each.Pulse.Start)]++;
        for (int bucket = 0, total = 0; bucket < ends.Length; bucket++)
            ends[bucket] = total += ends[bucket];
        for (var i = pulses.Length - 1; i >= 0; i--)
            sorted[--ends[BucketOf(pulses[i].Pulse.Start)]] = pulses[i];

        for (var i = 1; i < sorted.Length; i++)
        {
            if (!Precedes(sorted[i].Pulse, sorted[i - 1].Pulse))
                continue;
            var (moving, at) = (sorted[i], i);
            for (; at > 0 && Precedes(moving.Pulse, sorted[at - 1].Pulse); at--)
                sorted[at] = sorted[at - 1];
            sorted[at] = moving;
        }

        int BucketOf(Instant start) => Math.Clamp((int)((start - from).Nanoseconds * perNanosecond), 0, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Precedes(in Pulse a, in Pulse b) =>
        a.Start < b.Start || (a.Start == b.Start && (a.Sender != b.Sender ? a.Sender < b.Sender : a.End < b.End));
}
