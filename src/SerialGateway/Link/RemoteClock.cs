namespace ChemNet.SerialGateway.Link;

/// <summary>
/// Another clock, known only by readings that arrive after an unknown delay. A delay is never negative, so the readings
/// that came soonest tell the most: they lie on the lower convex hull of (their time, our time − their time).
/// All times are in seconds.
/// </summary>
/// <param name="creep">How fast the offset may rise beyond the known drift. It falls at once.</param>
internal sealed class RemoteClock(double creep)
{
    // Over less than this, the jitter of the delays swamps any drift.
    private const double ShortestSpan = 2;

    // Two crystals make a hull of a few dozen corners. Only a drift that keeps changing one way makes more.
    private const int MostCorners = 1000;

    private readonly List<(double At, double Offset)> _hull = [];

    /// <summary>
    /// Our time less theirs, with the least delay seen of late included. Null before the first reading.
    /// </summary>
    public double? Offset { get; private set; }

    /// <summary>
    /// How much faster it runs than ours, as a share: the slope of the hull at the middle of the readings.
    /// </summary>
    public double? Drift
    {
        get
        {
            if (_hull.Count < 2 || _hull[^1].At - _hull[0].At < ShortestSpan)
                return null;
            var after = _hull.FindIndex(corner => corner.At > (_hull[0].At + _hull[^1].At) / 2);
            return (1 / (1 + Slope(_hull[after - 1], _hull[after]))) - 1;
        }
    }

    public void Read(double theirs, double ours)
    {
        (double At, double Offset) reading = (theirs, ours - theirs);
        if (_hull.Count > 0 && theirs <= _hull[^1].At)
            return;
        Offset = Offset is { } known
            ? Math.Min(reading.Offset, known + ((theirs - _hull[^1].At) * (creep + Math.Max(-Drift ?? 0, 0))))
            : reading.Offset;
        while (_hull.Count >= 2 && Slope(_hull[^2], _hull[^1]) >= Slope(_hull[^1], reading))
            _hull.RemoveAt(_hull.Count - 1);
        if (_hull.Count == MostCorners)
            _hull.RemoveAt(0);
        _hull.Add(reading);
    }

    private static double Slope((double At, double Offset) a, (double At, double Offset) b) =>
        (b.Offset - a.Offset) / (b.At - a.At);
}
