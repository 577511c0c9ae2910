using System.Text.Json.Serialization;

namespace ChemNet.SerialGateway;

/// <summary>One board's entry in summary.json. docs/hardware.md explains each field.</summary>
internal sealed record BoardStatistics(
    string Node,
    string Port,
    string? Firmware,
    bool Simulated,
    bool Crystal,
    bool Connected,
    int Losses,
    long FramesIn,
    long FramesOut,
    long DamagedIn,
    long DamagedOut,
    long FramesMissed,
    long CommandsResent,
    double? LatencyP50Ms,
    double? LatencyP99Ms,
    double? DriftPpm,
    long Pulses,
    long LatePulses,
    double? CpuLoad,
    long SkippedTicks,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? RadioHeard,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? RadioRejected,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? RadioUnsent)
{
    public long Errors => DamagedIn + DamagedOut;

    /// <summary>What went wrong that the results do not show by themselves, each with its remedy.</summary>
    public IEnumerable<string> Warnings()
    {
        (bool Applies, string Text)[] troubles =
        [
            (Firmware is null, "never answered."),
            (Firmware is not null && !Crystal, "ran without its crystal, so its rates may be some per cent off. Check it."),
            (Errors * 100 > FramesIn + FramesOut,
                $"had {Errors:N0} damaged frames. No molecule was lost, but some came late. Check the cable."),
            (LatePulses * 10 > Pulses,
                $"delivered {LatePulses:N0} of its {Pulses:N0} pulses late. Raise its 'delay', or lighten this computer's load."),
            (SkippedTicks > 0,
                $"could not keep pace, and gave up {SkippedTicks:N0} ticks. Lower protocol.scale or protocol.tempo."),
            (RadioUnsent > 0,
                $"had {RadioUnsent:N0} pulses that its radio could not send. Lower protocol.scale or protocol.tempo."),
        ];
        return troubles.Where(trouble => trouble.Applies).Select(trouble => $"the board of node {Node} {trouble.Text}");
    }
}
