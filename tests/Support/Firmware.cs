using System.Diagnostics;

namespace ChemNet.Support;

/// <summary>
/// Builds the firmware for the tests, once for each test assembly and in a folder of that assembly's own.
/// </summary>
public static class Firmware
{
    private static readonly string Folder =
        Path.Combine("build", "for-" + new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name);

    private static readonly Lazy<string> Images = new(() => Make("all"));

    /// <summary>What building and simulating take.</summary>
    public static string[] Tools { get; } =
        [Needs.Linux, "make", "clang", "ld.lld", "llvm-objcopy", "mspdebug", "/usr/msp430/include/msp430f5438a.h"];

    public static string Simulator => Image("simulator.elf");

    public static string Shipping => Image("board.elf");

    /// <summary>Runs make, and returns what it printed.</summary>
    public static string Make(string target)
    {
        using var make = Process.Start(new ProcessStartInfo("make", ["-s", "-j2", $"BUILD={Folder}/{target}", target])
        {
            WorkingDirectory = Checkout.File("firmware"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var errors = make.StandardError.ReadToEndAsync();
        var printed = make.StandardOutput.ReadToEnd() + errors.Result;
        make.WaitForExit();
        return make.ExitCode == 0 ? printed : throw new InvalidOperationException($"make {target} failed:\n{printed}");
    }

    private static string Image(string name)
    {
        _ = Images.Value;
        return Checkout.File(Path.Combine("firmware", Folder, "all", name));
    }
}

/// <summary>A test that runs the firmware's machine code.</summary>
public sealed class FirmwareFactAttribute : FactAttribute
{
    public FirmwareFactAttribute() => Skip = Needs.Unmet(Firmware.Tools);
}

public sealed class FirmwareTheoryAttribute : TheoryAttribute
{
    public FirmwareTheoryAttribute() => Skip = Needs.Unmet(Firmware.Tools);
}
