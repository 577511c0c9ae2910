using System.CommandLine;
using ChemNet.Chemistry;
using ChemNet.Scenarios;
using ChemNet.Scenarios.Formats;
using ChemNet.Scenarios.Text;

namespace ChemNet.Cli.Inputs;

internal static class ExportCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("scenario") { Description = "The scenario whose topology is written." };
        var format = new Option<string>("--format")
        {
            Description =
                "GraphML, or an edge list in CSV. [default: edges for a .csv or .txt file, otherwise graphml]",
        }.AcceptOnlyFromAmong("graphml", "edges");
        var set = new Option<string[]>("--set")
        {
            HelpName = "KEY=VALUE",
            Description = "Replaces one of the scenario's keys, as in --set seed=2. May be repeated.",
        };
        var command = new Command("export", "Writes a scenario's topology for other tools, with positions and losses.")
        {
            path, format, set,
        };
        var output = new OutputFile(command);
        command.SetAction(given =>
        {
            var isEdges = (given.GetValue(format) ?? FormatOf(output.PathIn(given))) == "edges";
            var scenario = ScenarioFile.Load(given.GetRequiredValue(path), given.GetValue(set));
            foreach (var line in Remarks(scenario))
                Console.Error.WriteLine(line);
            Action<Topology, TextWriter> write = isEdges ? TopologyExport.WriteEdges : TopologyExport.WriteGraphml;
            output.Write(given, text => write(scenario.Topology, text));
        });
        return command;
    }

    private static string FormatOf(string? path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        null or "" or ".graphml" or ".xml" => "graphml",
        ".csv" or ".txt" or ".edges" or ".edgelist" => "edges",
        var other => throw new Place("--out").Error(
            $"{UserText.Quote(other)} files are not written. Use .graphml or .csv, or give --format."),
    };

    private static IEnumerable<string> Remarks(Scenario scenario) =>
    [
        .. scenario.Notes.Select(note => $"note: {note}"),
        .. scenario.Warnings.Select(warning => $"warning: {warning}"),
        .. scenario.Topology.Interferers.Take(1).Select(_ => "note: pairs that only interfere are left out."),
    ];
}
