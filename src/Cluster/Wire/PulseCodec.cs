using System.Runtime.CompilerServices;
using ChemNet.Core;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Regions;
using Google.Protobuf;

namespace ChemNet.Cluster.Wire;

/// <summary>
/// The wire form of pulses, which are nearly all of a cluster's traffic. They are packed as in a checkpoint, because
/// Protobuf's lists of numbers take several times as long.
/// </summary>
internal static class PulseCodec
{
    [field: ThreadStatic]
    private static StateArchive Scratch => field ??= StateArchive.ForSaving();

    public static BoundaryMessage Encode(Boundary boundary, int epoch) => new()
    {
        Epoch = epoch,
        From = boundary.From,
        To = boundary.To,
        Window = boundary.Window.Nanoseconds,
        Pulses = Encode(boundary.Pulses, boundary.Window),
        Values = { boundary.Values },
    };

    public static Boundary Decode(BoundaryMessage boundary) =>
        new(boundary.From, boundary.To, new(boundary.Window), Decode(boundary.Pulses, new(boundary.Window)))
        {
            Values = [.. boundary.Values],
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ByteString Encode(Pulse[] pulses, Instant origin)
    {
        var archive = Scratch;
        archive.Clear();
        archive.PassCount(pulses.Length);
        foreach (var pulse in pulses)
            Pass(archive, pulse, origin, valuesBefore: 0);
        return ByteString.CopyFrom(archive.Saved.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Pulse[] Decode(ByteString packed, Instant origin)
    {
        var archive = StateArchive.ForRestoring(packed.Memory);
        var pulses = new Pulse[archive.PassCount(0)];
        for (int i = 0, values = 0; i < pulses.Length; values += pulses[i++].Payload.Count)
            pulses[i] = Pass(archive, default, origin, values);
        return pulses;
    }

    // A packet's numbers travel apart, in the order of the packets.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pulse Pass(StateArchive archive, in Pulse pulse, Instant origin, int valuesBefore)
    {
        var start = origin + new Duration(archive.Pass((pulse.Start - origin).Nanoseconds));
        var end = start + new Duration(archive.Pass((pulse.End - pulse.Start).Nanoseconds));
        return new(start, end, archive.Pass(pulse.Sender), archive.Pass(pulse.Kind), archive.Pass(pulse.Target),
            archive.Pass(pulse.Payload.Count) is > 0 and var count ? new(valuesBefore, count) : default);
    }
}
