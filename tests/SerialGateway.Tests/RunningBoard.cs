using ChemNet.SerialGateway.Simulation;

namespace ChemNet.SerialGateway.Tests;

/// <summary>A simulated board that is plugged in until it is disposed of.</summary>
internal sealed class RunningBoard : IDisposable
{
    private readonly CancellationTokenSource _unplugging = new();
    private readonly Task _running;

    public RunningBoard(SimulationOptions options, Action<TimeSpan>? lagging = null)
    {
        Board = new(options);
        _running = Task.Factory.StartNew(
            () => Board.Run(lagging ?? (_ => { }), _unplugging.Token), TaskCreationOptions.LongRunning);
    }

    public SimulatedBoard Board { get; }

    public void Dispose()
    {
        if (_unplugging.IsCancellationRequested)
            return;
        _unplugging.Cancel();
        _running.Wait();
        Board.Dispose();
    }
}
