using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ChemNet.SerialGateway.Ports;

/// <summary>The Linux calls that .NET does not wrap. The numbers are those of x86 and Arm.</summary>
internal static class Libc
{
    public const int NoSuchFile = 2, AccessDenied = 13, Busy = 16;

    /// <summary>O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.</summary>
    public const int AsDevice = 0x2 | 0x100 | 0x800 | 0x80000;

    /// <summary>O_PATH and O_CLOEXEC: names a file without opening it.</summary>
    public const int AsName = 0x200000 | 0x80000;

    /// <summary>LOCK_EX and LOCK_NB.</summary>
    public const int LockAtOnce = 2 | 4;

    /// <summary>Null on failure, with the reason in <see cref="Marshal.GetLastPInvokeError"/>.</summary>
    public static SafeFileHandle? Open(string path, int flags) =>
        Open(Encoding.UTF8.GetBytes(path + '\0'), flags) is >= 0 and var file ? new(file, ownsHandle: true) : null;

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static extern int Lock(SafeFileHandle file, int operation);

    [DllImport("libc", EntryPoint = "isatty")]
    public static extern int IsTerminal(SafeFileHandle file);

    [DllImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    public static extern int Control(SafeFileHandle file, nuint request, [In, Out] int[] argument);

    [DllImport("libc", EntryPoint = "read")]
    public static extern nint Read(SafeFileHandle file, [Out] byte[] bytes, nint count);

    [DllImport("libc", EntryPoint = "write")]
    public static extern nint Write(SafeFileHandle file, byte[] bytes, nint count);

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
