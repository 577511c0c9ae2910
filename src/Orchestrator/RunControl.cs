using System.Threading.Channels;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Regions;
using ChemNet.Scenarios;

namespace ChemNet.Orchestrator;

/// <summary>
/// Steers one run from any thread. A command takes effect at the first window that no region has been granted yet, is
/// recorded, and gives that time. One that comes too late fails with an <see cref="InvalidOperationException"/>.
/// </summary>
internal sealed class RunControl
{
    /// <summary>All that the run's loop has to answer to: these requests, and the hosts' reports.</summary>
    public Channel<object> Inbox { get; } = Channel.CreateUnbounded<object>(new() { SingleReader = true });

    /// <param name="happening">Its own time is ignored.</param>
    public Task<Instant> ApplyAsync(ScriptedEvent happening) => Ask(new Request.Apply(happening));

    public Task<Instant> PauseAsync() => Ask(new Request.Pause());

    public Task<Instant> ResumeAsync() => Ask(new Request.Resume());

    /// <param name="speed">Null for flat out.</param>
    public Task<Instant> SetSpeedAsync(double? speed) => Ask(new Request.SetSpeed(speed));

    public Task<Instant> StopAsync() => Ask(new Request.Stop());

    public async Task<Probed> InspectAsync(int node)
    {
        var request = new Request.Inspect(node);
        await Ask(request);
        return request.Found!;
    }

    /// <summary>Refuses the requests that are waiting, and all later ones.</summary>
    public void Close()
    {
        Inbox.Writer.TryComplete();
        while (Inbox.Reader.TryRead(out var message))
            (message as Request)?.Refuse();
    }

    private Task<Instant> Ask(Request request)
    {
        if (!Inbox.Writer.TryWrite(request))
            request.Refuse();
        return request.Answer.Task;
    }
}

internal abstract record Request
{
    public TaskCompletionSource<Instant> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Refuse(string why = "The run is over.") => Answer.TrySetException(new InvalidOperationException(why));

    public sealed record Apply(ScriptedEvent Event) : Request;

    public sealed record Pause : Request;

    public sealed record Resume : Request;

    public sealed record SetSpeed(double? Speed) : Request;

    public sealed record Stop : Request;

    public sealed record Inspect(int Node) : Request
    {
        public Probed? Found { get; set; }
    }
}
