using ChemNet.Chemistry;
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
    private readonly double _mostWork;
    private bool _isWarm;

    /// <param name="mostWork">A limit on the links and unknowns visited. A core manages a few 10^8 a second.</param>
    public Flow(
        Field field,
        Protocol protocol,
        IEnumerable<double> readings,
        double tolerance,
        double mostWork,
        CancellationToken cancel)
    {
        _mostWork = mostWork;
        (Field, _protocol, _readings, _cancel) = (field, protocol, [.. readings], cancel);
        _absorbed = [.. _readings];
        var state = new double[_readings.Length * field.Width];
        for (var node = 0; node < _readings.Length; node++)
            field.Boot(state, node, _readings[node]);
        _solver = new ChebyshevSolver(field.Slope, state, -protocol.WarmUp.Seconds, tolerance);
    }

    public Field Field { get; }

    /// <summary>
    /// Every node at a time no earlier than the one last asked for. Null if the work allowed ran out first.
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

    /// <summary>Returns false if the work allowed ran out first.</summary>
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
            if (_solver.Evaluations * ((Field.Air.Links.Length + (10.0 * _solver.State.Length)) + 20) > _mostWork)
                return false;
            _solver.Step(limit);
            if (_protocol.Network is { } network)
                CheckAmounts(network);
        }
        return true;
    }

    private void CheckAmounts(ReactionNetwork network)
    {
        var (state, most) = (_solver.State, _protocol.MaxMolecules);
        for (var species = 0; species < network.Species.Count; species++)
        {
            for (var unknown = species; unknown < state.Length; unknown += Field.Width)
            {
                if (state[unknown] > most && network.Species[species] is { IsConstant: false, Name: var name })
                    throw new DivergenceException($"species {name} passes {most:N0} molecules by {_solver.Time:g3} s");
            }
        }
    }
}
