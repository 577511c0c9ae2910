using System.CommandLine;
using System.Globalization;
using ChemNet.Chemistry;
using ChemNet.Cli;
using Serilog;
using Serilog.Events;

var level = Enum.TryParse<LogEventLevel>(Environment.GetEnvironmentVariable("CHEMNET_LOG"), ignoreCase: true, out var asked)
    ? asked
    : LogEventLevel.Warning;
Log.Logger = new LoggerConfiguration().MinimumLevel.Is(level)
    .WriteTo.Console(formatProvider: CultureInfo.InvariantCulture, standardErrorFromLevel: LogEventLevel.Verbose)
    .CreateLogger();

try
{
    var parsed = Commands.Root().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    if (parsed.Errors.Count > 0 && args.Length > 0)
        throw new Place("chemnet").Error(Commands.MistakeIn(parsed));

    // Each command's token is cancelled by Ctrl-C or SIGTERM, and the command takes the time it needs to finish its files.
    using var interruption = new Interruption();
    var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
    return await parsed.InvokeAsync(invocation, interruption.Token);
}
catch (InputException bad)
{
    Console.Error.WriteLine(bad.Message);
    return ExitCode.BadInput;
}
catch (OperationCanceledException)
{
    return ExitCode.Interrupted;
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"chemnet: {failure.Message}");
    return ExitCode.Failed;
}
