using System.Runtime.CompilerServices;
using ChemNet.Core;
using ChemNet.Protocols.Nodes;

namespace ChemNet.Protocols.Pulses;

/// <summary>
/// A node's one transmitter. Each pulse waits for its dither, and then for the pulse before it. The dither delays
/// only the pulse and never the reaction, so it does not accumulate. A mutable struct: keep it in a field.
/// </summary>
/// <param name="dither">Random bits that name its stream of delays.</param>
public struct Transmitter(Radio radio, int node, ulong dither)
{
    /// <summary>
    /// More than a second's worth at the default airtime. A pulse that finds the queue full is never sent.
    /// </summary>
    public const int Capacity = 4096;

    private ulong _draw = dither;
    private Waiting[] _queue = new Waiting[6];
    private int _count;

    // What the waiting packets carry. Null until there is one.
    private Buffer<double>? _values;
    private Instant _freeAt = Instant.LongAgo;

    /// <summary>When the next pulse starts, unless another is queued before it.</summary>
    public readonly Instant NextStart
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _count > 0 ? Instant.Max(_queue[0].Due, _freeAt) : Instant.Never;
    }

    /// <inheritdoc cref="Sensor.Hints"/>
    public readonly object Hint => _queue;

    /// <summary>How many pulses are waiting.</summary>
    public readonly int Count => _count;

    /// <summary>Queues a bare pulse, or counts it as unsent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Queue(Advance window, Instant at, int kind, int target = Pulse.Everyone)
    {
        if (!TryQueue(at, kind, target, []))
            window.Unsent++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryQueue(Instant at, int kind, int target, ReadOnlySpan<double> values)
    {
        if (_count == Capacity && radio.Model != RadioModel.Ideal)
            return false;
        if (_count == _queue.Length)
            Array.Resize(ref _queue, 2 * _count);
        var due = at + new Duration(
            (long)Math.BigMul(HashRandom.Stir(_draw++), (ulong)radio.Dither.Nanoseconds, out _));
        var (queue, place) = (_queue, _count++);
        for (; place > 0 && queue[place - 1].Due > due; place--)
            queue[place] = queue[place - 1];
        var payload = values.IsEmpty ? default : Payload.Store(values, _values ??= new());
        queue[place] = new Waiting(due, kind, target, payload);
        return true;
    }

    /// <summary>Sends the pulses that start within a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush(Advance window)
    {
        var (queue, sent) = (_queue, 0);
        for (; sent < _count && Instant.Max(queue[sent].Due, _freeAt) is var start && start < window.To; sent++)
        {
            var (_, kind, target, payload) = queue[sent];
            var end = start + radio.Airtimes[kind];
            if (payload.Count > 0)
                payload = Payload.Store(payload.In(_values!.Items), window.SentValues);
            window.Sent.Append() = new Pulse(start, end, node, kind, target, payload);
            _freeAt = end + radio.Gap;
        }

        _count -= sent;
        for (var i = 0; i < _count; i++)
            queue[i] = queue[i + sent];
        if (_values is not null && sent > 0)
            Compact(_values, window.SentValues);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SaveOrRestore(StateArchive state)
    {
        state.Keep(ref _draw);
        state.Keep(ref _freeAt);
        _count = state.PassCount(_count);
        if (_count > _queue.Length)
            _queue = new Waiting[_count];
        if (state.IsRestoring)
            _values?.Count = 0;
        foreach (ref var each in _queue.AsSpan(0, _count))
        {
            var payload = state.Pass(each.Payload.Count > 0) ? each.Payload.Pass(state, _values ??= new()) : default;
            each = new(state.Pass(each.Due), state.Pass(each.Kind), state.Pass(each.Target), payload);
        }
    }

    // Drops the numbers that have been sent. The room after the end of the scratch buffer holds the rest meanwhile.
    private readonly void Compact(Buffer<double> values, Buffer<double> scratch)
    {
        var used = scratch.Count;
        foreach (ref var each in _queue.AsSpan(0, _count))
        {
            if (Payload.Store(each.Payload.In(values.Items), scratch) is { Count: > 0 } moved)
                each = each with { Payload = moved with { Start = moved.Start - used } };
        }

        scratch.Items[used..].CopyTo(values.Resize(scratch.Count - used));
        scratch.Count = used;
    }

    private readonly record struct Waiting(Instant Due, int Kind, int Target, Payload Payload);
}
