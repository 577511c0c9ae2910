using System.CommandLine;
using ChemNet.Cli.Clustering;
using ChemNet.Cli.Inputs;
using ChemNet.Cli.Running;

namespace ChemNet.Cli;

internal static class Commands
{
    public static RootCommand Root() => new(
        "Emulates chemistry-inspired consensus in wireless sensor networks, in soft real time.")
    {
        InitCommand.Create(),
        new RunCommand(),
        CtlCommand.Create(),
        new ReplayCommand(),
        ReportCommand.Create(),
        new CheckCommand(),
        new PredictCommand(),
        new SweepCommand(),
        new ReactCommand(),
        new PaperCommand(),
        ExportCommand.Create(),
        SchemaCommand.Create(),
        new WorkerCommand(),
        CertsCommand.Create(),
        BoardCommand.Create(),
    };
}
