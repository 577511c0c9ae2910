using System.Diagnostics;
using System.Net;
using ChemNet.Orchestrator.Cluster.Transport;

namespace ChemNet.Orchestrator.Cluster.Membership;

/// <summary>
/// The worker processes that <c>run --workers</c> starts. Each holds a pipe from this process and exits when that
/// closes, so none outlives its orchestrator, however that ends.
/// </summary>
internal sealed class LocalWorkers : IAsyncDisposable
{
    public const string AttachedFlag = "--attached";

    private readonly Dictionary<string, Process> _processes = [];

    /// <summary>This very program: an executable, and the assembly too if the executable is <c>dotnet</c>.</summary>
    public static string[] ThisProgram => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, "chemnet.dll")]
        : [Environment.ProcessPath!];

    public static string NameOf(int ordinal) => $"local-{ordinal}";

    public bool Has(Worker worker) => _processes.TryGetValue(worker.Name, out var process) && process.Id == worker.Process;

    /// <param name="exited">Told the exit code, on any thread.</param>
    public void Start(string name, IPEndPoint orchestrator, Security security, int threads, Action<int> exited)
    {
        string[] command =
        [
            .. ThisProgram, "worker", AttachedFlag, "--join", $"{orchestrator}", "--name", name,
            "--threads", $"{threads}", .. security.Flags,
        ];
        var process = new Process
        {
            StartInfo = new(command[0], command[1..]) { RedirectStandardInput = true },
            EnableRaisingEvents = true,
        };
        process.Exited += (_, _) => exited(process.ExitCode);
        process.Start();
        _processes.Add(name, process);
    }

    /// <summary>Ends a process as <c>kill -9</c> does. One that has ended already is left in peace.</summary>
    public void Kill(string name) => _processes[name].Kill();

    // They hold nothing worth saving, and one that is frozen would heed nothing gentler.
    public async ValueTask DisposeAsync()
    {
        foreach (var process in _processes.Values)
            process.Kill();
        foreach (var process in _processes.Values)
        {
            await process.WaitForExitAsync();
            process.Dispose();
        }
    }
}
