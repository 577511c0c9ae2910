using System.Collections;

namespace ChemNet.Analysis.Charts;

/// <summary>
/// Any number of points in bounded memory. Runs of points are thinned to their lowest and highest, so a spike
/// survives, and so do the first point, the last, and a gap (a Y of NaN).
/// </summary>
/// <param name="runs">At most this many runs are kept, of up to three points each. An even number.</param>
internal sealed class Curve(int runs = 600) : IEnumerable<(double X, double Y)>
{
    private readonly List<Run> _runs = [];
    private long _runLength = 1;
    private long _count;
    private Point _first;
    private Point _last;

    public void Add(double x, double y)
    {
        _last = new Point(_count, x, y);
        if (_count == 0)
            _first = _last;
        var run = double.IsFinite(y) ? new Run(_last, _last, null) : new Run(null, null, _last with { Y = double.NaN });
        if (_count++ % _runLength != 0)
        {
            _runs[^1] = _runs[^1].Join(run);
            return;
        }
        if (_runs.Count == runs)
            Halve();
        _runs.Add(run);
    }

    public IEnumerator<(double X, double Y)> GetEnumerator()
    {
        if (_count == 0)
            yield break;
        List<Point> points = [_first, _last];
        foreach (var run in _runs)
            points.AddRange([run.Low ?? _first, run.High ?? _first, run.Gap ?? _first]);
        points.Sort((a, b) => a.Order.CompareTo(b.Order));
        for (var i = 0; i < points.Count; i++)
        {
            if (i == 0 || points[i].Order != points[i - 1].Order)
                yield return (points[i].X, points[i].Y);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void Halve()
    {
        for (var i = 0; i < runs / 2; i++)
            _runs[i] = _runs[2 * i].Join(_runs[2 * i + 1]);
        _runs.RemoveRange(runs / 2, runs / 2);
        _runLength *= 2;
    }

    private readonly record struct Point(long Order, double X, double Y);

    private readonly record struct Run(Point? Low, Point? High, Point? Gap)
    {
        public Run Join(Run later) => new(
            Low is null || later.Low?.Y < Low?.Y ? later.Low : Low,
            High is null || later.High?.Y > High?.Y ? later.High : High,
            Gap ?? later.Gap);
    }
}
