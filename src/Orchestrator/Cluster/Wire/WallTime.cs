namespace ChemNet.Orchestrator.Cluster.Wire;

/// <summary>Wall-clock time as it is on the wire, in nanoseconds.</summary>
internal static class WallTime
{
    public static long Encode(TimeSpan time) => time.Ticks * TimeSpan.NanosecondsPerTick;

    public static TimeSpan Decode(long nanoseconds) => new(nanoseconds / TimeSpan.NanosecondsPerTick);
}
