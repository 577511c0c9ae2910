using System.CommandLine;
using ChemNet.Analysis.Fluid;
using ChemNet.Analysis.Sweeps;
using ChemNet.Orchestrator;
using ChemNet.Results;
using ChemNet.Scenarios.Text;

namespace ChemNet.Cli.Science;

/// <summary>The flags of a command that makes many runs, and the store of runs that they describe.</summary>
internal sealed class BatchArguments
{
    private const int MostJobs = 256;

    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the results. Runs that it already holds are not repeated.",
        HelpName = "DIR",
        Required = true,
    };

    private readonly Option<int?> _jobs = new("--jobs")
    {
        Description = "How many runs go on at once. [default: one for each core]",
        HelpName = "N",
    };

    private readonly Option<bool> _force = new("--force") { Description = "Repeat the runs that are there already." };

    public BatchArguments(Command command)
    {
        command.Add(_out);
        command.Add(_jobs);
        command.Add(_force);
    }

    /// <param name="total">How many runs there will be, if that is known.</param>
    /// <param name="predicts">Solves the fluid model in place of each run.</param>
    public RunStore Open(ParseResult given, double? total = null, bool predicts = false)
    {
        var jobs = given.Within(_jobs, 1, MostJobs) ?? (int)Math.Min(Environment.ProcessorCount, total ?? MostJobs);
        var threads = Math.Max(1, Environment.ProcessorCount / jobs);
        Runner run = predicts
            ? (scenario, folder, cancel) =>
                Task.Run(() => Prediction.Write(scenario, folder, force: true, Delay.Auto, cancel))
            : (scenario, folder, cancel) =>
                Emulation.RunAsync(scenario, new(folder) { Force = true, Threads = threads }, cancel);
        var done = 0;
        return new(given.Folder(_out), run, predicts ? "fluid" : "emulated", jobs, given.GetValue(_force), Announce);

        void Announce(StoredRun finished)
        {
            var summary = finished.Results.Summary;
            var outcome = finished.WasKept ? "kept from before"
                : summary.Error is { } error ? $"failed: {error}"
                : $"{Readable.Number(summary.SetupS + summary.WallS, 2)} s";
            var count = $"{Interlocked.Increment(ref done)}{(total is null ? "" : $"/{total}")}";
            Console.Error.WriteLine(UserText.Printable($"[{count}] {finished.Label}: {outcome}"));
        }
    }

    /// <summary>Says how to go on, if the work is interrupted.</summary>
    public static async Task<T> ResumablyAsync<T>(Task<T> work)
    {
        try
        {
            return await work;
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine("Interrupted. Finished runs are kept, and the same command goes on from there.");
            throw;
        }
    }
}
