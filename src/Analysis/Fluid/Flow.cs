using ChemNet.RadioMedium;
using ChemNet.Results;
using ChemNet.Scenarios;

namespace ChemNet.Analysis.Fluid;

/// <summary>One solution of a field's equations, from the start of the warm-up onwards.</summary>
internal sealed class Flow
{
    private readonly ChebyshevSolver _solver;
    private readonly Protocol _protocol;
    private readonly double[] _readings;

    // The readings as the state last saw them. With no feed, a change during a fault waits for its end.
    private readonly double[] _absorbed;
    private readonly CancellationToken _cancel;
    private bool _isWarm;

    public Flow(
        Field field, Protocol protocol, IEnumerable<double> readings, double tolerance, CancellationToken cancel)
    {
        (Field, _protocol, _readings, _cancel) = (field, protocol, [.. readings], cancel);
        _absorbed = [.. _readings];
        var state = new double[_readings.Length * field.Width];
        for (var node = 0; node < _readings.Length; node++)
            field.Boot(state, node, _readings[node]);
        _solver = new ChebyshevSolver(field.Slope, state, -protocol.WarmUp.Seconds, tolerance);
    }

    public Field Field { get; }

    /// <summary>A limit on the nodes and links visited, of which a core manages about 10^8 a second.</summary>
    public double MostWork { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Every node at a time no earlier than the one last asked for. Null if <see cref="MostWork"/> ran out first.
    /// </summary>
    /// <param name="calmUntil">Nothing will be changed before this, so steps may reach that far.</param>
    /// <exception cref="DivergenceException">A species has run away.</exception>
    public Snapshot? At(Instant at, Instant calmUntil)
    {
        if (!Reach(at, calmUntil))
            return null;
        var state = _solver.StateAt(at.Seconds);
        var estimates = new double[_readings.Length];
        for (var node = 0; node < estimates.Length; node++)
            estimates[node] = Field.Air.IsOff(node) ? double.NaN : Field.Estimate(state, node);
        return new Snapshot(at, estimates, [.. _readings]);
    }

    /// <summary>Returns false if <see cref="MostWork"/> ran out first.</summary>
    public bool Reach(Instant at, Instant calmUntil)
    {
        if (!_isWarm)
        {
            Field.IsWarmingUp = true;
            if (!Follow(0, 0))
                return false;
            Field.IsWarmingUp = false;
            _solver.Restart();
            _isWarm = true;
        }
        return Follow(at.Seconds, calmUntil.Seconds);
    }

    public void Add(int node)
    {
        if (!Field.Air.IsOff(node))
            return;
        Change(air => air.Switch(node, on: true));
        Field.Boot(_solver.State, node, _readings[node]);
        (Field.IsFaulty[node], _absorbed[node]) = (false, _readings[node]);
    }

    public void SetReading(int node, double value)
    {
        _readings[node] = value;
        if (Field.IsFaulty[node] && _protocol.Network?.HasFeed != true)
            return;
        Field.ChangeReading(_solver.State, node, _absorbed[node], value);
        _absorbed[node] = value;
        _solver.Restart();
    }

    /// <param name="error">Null ends the fault.</param>
    public void Fault(int node, double? error)
    {
        Field.Distort(_solver.State, node, 1 + (error ?? 0));
        Field.IsFaulty[node] = error is not null;
        SetReading(node, _readings[node]);
        _solver.Restart();
    }

    public void Change(Action<Air> change)
    {
        change(Field.Air);
        _solver.Restart();
    }

    private bool Follow(double time, double limit)
    {
        while (_solver.Time < time)
        {
            _cancel.ThrowIfCancellationRequested();
            if (_solver.Evaluations * ((Field.Air.Links.Length + (10.0 * _solver.State.Length)) + 20) > MostWork)
                return false;
            _solver.Step(limit);
            if (_protocol.Network is not { } network)
                continue;
            foreach (var (index, species) in network.Species.Index().Where(species => !species.Item.IsConstant))
            {
                for (var unknown = index; unknown < _solver.State.Length; unknown += Field.Width)
                {
                    if (_solver.State[unknown] > _protocol.MaxMolecules)
                    {
                        throw new DivergenceException(
                            $"species {species.Name} passes {_protocol.MaxMolecules:0} molecules by {_solver.Time:g3} "
                            + "s");
                    }
                }
            }
        }
        return true;
    }
}
