using System.CommandLine;
using ChemNet.Scenarios;

namespace ChemNet.Cli.Inputs;

internal static class SchemaCommand
{
    public static Command Create()
    {
        var command = new Command("schema", "Writes the JSON Schema with which editors complete and check scenarios.");
        var output = new OutputFile(command);
        command.SetAction(given => output.Write(given, text => text.Write(ScenarioFile.Schema())));
        return command;
    }
}
