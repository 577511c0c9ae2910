namespace ChemNet.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The run failed, or missed an expectation.</summary>
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
