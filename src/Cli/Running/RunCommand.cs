using System.CommandLine;
using System.Diagnostics;
using ChemNet.Analysis.Checks;
using ChemNet.Analysis.Reports;
using ChemNet.Chemistry;
using ChemNet.Cli.Clustering;
using ChemNet.Orchestrator;
using ChemNet.Results;
using ChemNet.Scenarios;
using ChemNet.Scenarios.Text;

namespace ChemNet.Cli.Running;

internal sealed class RunCommand : Command
{
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the results. [default: results/NAME, numbered if that is taken]",
    };

    private readonly Option<string> _speed = new("--speed")
    {
        HelpName = "1|N|max",
        Description = "Emulated seconds per wall-clock second. The states are the same at every speed.",
        DefaultValueFactory = _ => "1",
    };

    private readonly Option<bool> _force = new("--force") { Description = "Replaces results that are in the folder." };

    private readonly Option<int?> _threads = new("--threads")
    {
        HelpName = "N",
        Description = "How many threads run the sensors. [default: one for each core]",
    };

    private readonly Option<int?> _regions = new("--regions")
    {
        HelpName = "N",
        Description = "How many regions the network is cut into. [default: to suit its size and the threads]",
    };

    private readonly ScenarioArguments _scenario;
    private readonly ClusterFlags _cluster = new();
    private readonly WatchOptions _watch = new();

    public RunCommand()
        : base("run", "Runs a scenario on live sensor actors, and writes the results.")
    {
        _scenario = new(this);
        foreach (var option in (Option[])[_out, _speed, _force, _threads, _regions, .. _watch.All, .. _cluster.All])
            Add(option);
        SetAction(RunAsync);
    }

    /// <summary>
    /// Runs a scenario with its progress on standard error, then prints its summary and writes its report.
    /// </summary>
    public static async Task<int> PresentAsync(Scenario scenario, RunOptions options, CancellationToken cancel)
    {
        Remarks.Print(scenario.Notes, scenario.Warnings.Union(options.Warnings));

        RunSummary summary;
        using (var progress = new ProgressDisplay(scenario))
        {
            summary = await Emulation.RunAsync(
                scenario, options with { Observer = options.Observer + progress.Show }, cancel);
        }

        if (summary.Error is not null)
            Console.Error.WriteLine($"chemnet: the run failed: {UserText.Printable(summary.Error)}");
        Console.Out.Write(SummaryText.Of(summary, options.Out));
        Report.Write(options.Out, scenario, cancel: CancellationToken.None);
        return summary.Status == RunStatus.Interrupted ? ExitCode.Interrupted
            : summary.Passed ? ExitCode.Done
            : ExitCode.Failed;
    }

    private async Task<int> RunAsync(ParseResult given, CancellationToken cancel)
    {
        var speed = RunOptions.SpeedOf(given.GetRequiredValue(_speed), new Place(_speed.Name));
        var scenario = _scenario.Load(given);
        var options = new RunOptions(given.GetValue(_out) ?? FreeFolder(scenario, given.GetValue(_force)))
        {
            Force = given.GetValue(_force),
            Speed = speed,
            Warnings = Cautions.Of(scenario),
            Threads = given.Within(_threads, 1, Flags.MostThreads) ?? Environment.ProcessorCount,
            Regions = given.Within(_regions, 1, scenario.Topology.NodeCount),
            Trace = _watch.TraceOf(given, scenario),
        };
        ResultFiles.CheckFree(options.Out, options.Force);
        if (speed is null && scenario.Expectations.Any(expected => expected.LatenessP99 is not null))
        {
            throw new Place("--speed").Error("the scenario expects a lateness_p99, but a run at max has none. "
                + "Give a number, or add --set 'expect=[]'.");
        }

        await using var dashboard = await _watch.ServeAsync(given, scenario, speed);
        options = dashboard?.Watching(options) ?? options;
        options = _cluster.Apply(given, scenario, options, given.GetValue(_threads));
        options = options with { Preparation = DateTime.Now - Process.GetCurrentProcess().StartTime };
        return await PresentAsync(scenario, options, cancel);
    }

    // A scenario's name is the user's text, and must not steer the path.
    private static string FreeFolder(Scenario scenario, bool force)
    {
        var letters = scenario.Name.Take(60)
            .Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-');
        var folder = Path.Combine("results", string.Concat(letters).Trim('-') is { Length: > 0 } name ? name : "run");
        return force ? folder : Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? folder : $"{folder}-{number}").First(path => !Path.Exists(path));
    }
}
