using System.CommandLine;
using System.Runtime.InteropServices;
using ChemNet.Cluster.Membership;
using ChemNet.Cluster.Serving;
using ChemNet.Cluster.Transport;
using ChemNet.Core;

namespace ChemNet.Cli.Clustering;

internal sealed class WorkerCommand : Command
{
    private const int LongestName = 80;

    // A signal to the whole process group must reach the run first, which then ends before its workers do.
    private static readonly TimeSpan ParentsLead = TimeSpan.FromMilliseconds(250);

    private readonly Flag<string> _join = new(
        "--join", "HOST:PORT", "Where the run listens. It need not have started yet.")
    { Required = true };
    private readonly Flag<string> _name = new(
        "--name", "NAME", "What the results and a scenario's boards call this worker. [default: HOST-PID]");
    private readonly Flag<int?> _threads = new(
        "--threads", "N", "How many threads run the sensors. Its share of them follows. [default: one for each core]");
    private readonly Option<bool> _attached = new(LocalWorkers.AttachedFlag) { Hidden = true };

    private readonly NetworkFlags _network =
        new("Where the other workers reach this one. [default: the address that faces the run, and any free port]");

    public WorkerCommand()
        : base("worker", "Hosts sensors for one run after another, until it is stopped.")
    {
        foreach (var option in (Option[])[_join, _name, _threads, _attached, .. _network.All])
            Add(option);
        SetAction((given, cancel) => given.GetValue(_attached) ? ServeParentAsync(given) : ServeAsync(given, cancel));
    }

    private static async Task ServeAsync(WorkerService service, CancellationToken cancel)
    {
        // Bytes that arrive go straight to Akka.Remote's thread, with no turn on the pool. .NET has no other switch.
        Environment.SetEnvironmentVariable("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS", "1");
        Environment.SetEnvironmentVariable("DOTNET_SYSTEM_NET_SOCKETS_THREAD_COUNT", "1");
        using var exit = new OutOfMemoryExit(Leave, ExitCode.Failed);
        await service.RunAsync(cancel);

        void Leave()
        {
            service.ReportOutOfMemory();
            Console.Error.WriteLine("chemnet: this worker ran out of memory. Give it more, or add workers.");
        }
    }

    private Task ServeAsync(ParseResult given, CancellationToken cancel)
    {
        var options = OptionsOf(given);
        if (options.Security.IsInsecure)
            Console.Error.WriteLine($"warning: {ClusterSecurity.InsecureWarning}");
        return ServeAsync(new WorkerService(options, Say), cancel);

        static void Say(string sentence) =>
            Console.Error.WriteLine($"{DateTime.Now:HH:mm:ss} {UserText.Printable(sentence)}");
    }

    // Ctrl-C reaches the whole process group, and the run needs its workers in order to end cleanly. So a worker that
    // a run started heeds only SIGTERM, and the end of the pipe that its parent holds. It prints nothing.
    private async Task ServeParentAsync(ParseResult given)
    {
        using var stop = new CancellationTokenSource();
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => stop.CancelAfter(ParentsLead));
        var orphaned = Task.Factory.StartNew(
            () => Console.OpenStandardInput().CopyTo(Stream.Null), TaskCreationOptions.LongRunning);
        var serving = ServeAsync(new WorkerService(OptionsOf(given), _ => { }), stop.Token);
        await Task.WhenAny(orphaned, serving);
        await stop.CancelAsync();
        await serving;
    }

    private WorkerOptions OptionsOf(ParseResult given)
    {
        var name = given.GetValue(_name) ?? $"{Environment.MachineName}-{Environment.ProcessId}";
        if (name.Length is 0 or > LongestName
            || !name.All(letter => char.IsLetterOrDigit(letter) || "._-".Contains(letter)))
        {
            throw new InputPlace(_name.Name).Error(
                $"{UserText.Quote(name)} is not a name. Use up to {LongestName} letters, digits, '.', '_' or '-'.");
        }
        var threads = given.Within(_threads, 1, FlagChecks.MostThreads) ?? Environment.ProcessorCount;
        var join = HostAndPort.Parse(_join.Name, given.GetRequiredValue(_join), needsPort: true);
        return new(join, name, threads, _network.SecurityOf(given))
        {
            Listen = _network.Listen(given),
            Advertise = _network.Advertise(given),
        };
    }
}
