using ChemNet.Orchestrator.Hosting;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Nodes;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.Orchestrator.Cluster.Wire;

/// <summary>The wire form of what a worker tells the orchestrator.</summary>
internal static class ReportCodec
{
    public static Letters.HostReport Encode(HostReport report) =>
        new() { Stage = report.Stage, Cpu = WallTime.Encode(report.Cpu), Regions = { report.Regions.Select(Encode) } };

    public static HostReport Decode(Letters.HostReport report) => new(
        report.Stage, [.. report.Regions.Select(region => Decode(region, report.Stage))], WallTime.Decode(report.Cpu));

    public static Letters.Probed Encode(Probed probed) => new()
    {
        Node = probed.Node,
        At = probed.At.Nanoseconds,
        IsOn = probed.Molecules is not null,
        Species = { probed.Molecules?.Keys ?? [] },
        Molecules = { probed.Molecules?.Values ?? [] },
    };

    public static Probed Decode(Letters.Probed probed) =>
        new(probed.Node, new(probed.At), probed.IsOn ? probed.Species.Zip(probed.Molecules).ToDictionary() : null);

    private static Letters.RegionReport Encode(RegionReport report) => new()
    {
        Region = report.Region,
        Sample = report.Sample is { } sample ? Encode(sample) : null,
        Reactions = report.Tally.Reactions,
        Sent = report.Tally.Sent,
        Unsent = report.Tally.Unsent,
        Receptions = { report.Tally.Receptions },
        Notes = { report.Notes.Select(Encode) },
        Trace = report.Trace.Count > 0 ? Encode(report.Trace) : null,
        LatenessMs = { report.LatenessMs },
        Busy = WallTime.Encode(report.Busy),
    };

    private static RegionReport Decode(Letters.RegionReport report, long stage)
    {
        var tally = new Tally { Reactions = report.Reactions, Sent = report.Sent, Unsent = report.Unsent };
        report.Receptions.CopyTo(tally.Receptions, 0);
        return new(
            report.Region,
            stage,
            report.Sample is { } sample ? Decode(sample) : null,
            tally,
            [.. report.Notes.Select(note => new Note(new(note.At), note.Node, (NoteKind)note.Kind, note.Text))],
            report.Trace is { } trace ? Decode(trace) : [],
            [.. report.LatenessMs],
            WallTime.Decode(report.Busy));
    }

    private static Letters.RegionSample Encode(RegionSample sample) => new()
    {
        Estimates = { sample.Estimates },
        Sent = { sample.Sent },
        MeasuringNodes = { sample.Measured.Select(each => each.Node) },
        Measured = { sample.Measured.Select(each => each.Reading) },
    };

    private static RegionSample Decode(Letters.RegionSample sample) =>
        new([.. sample.Estimates], [.. sample.Sent], [.. sample.MeasuringNodes.Zip(sample.Measured)]);

    private static Letters.Note Encode(Note note) =>
        new() { At = note.At.Nanoseconds, Node = note.Node, Kind = (int)note.Kind, Text = note.Text };

    private static Letters.Trace Encode(IReadOnlyList<TracedPulse> trace) => new()
    {
        Pulses = PulseCodec.Encode([.. trace.Select(each => each.Pulse)], Instant.Zero),
        Receivers = { trace.Select(each => each.Receiver) },
        Fates = { trace.Select(each => (int)each.Fate) },
    };

    private static TracedPulse[] Decode(Letters.Trace trace) =>
    [
        .. PulseCodec.Decode(trace.Pulses, Instant.Zero)
            .Select((pulse, i) => new TracedPulse(pulse, trace.Receivers[i], (Reception)trace.Fates[i])),
    ];
}
