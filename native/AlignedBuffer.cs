using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ProxRepro.Native;

/// <summary>Uninitialised doubles outside the managed heap, aligned for FFTW and for 512-bit vectors.</summary>
internal sealed unsafe partial class AlignedBuffer : SafeHandleZeroOrMinusOneIsInvalid
{
    private const int CacheLine = 64;
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    private static int created;

    public AlignedBuffer(long length)
        : base(ownsHandle: true)
    {
        // Arrays that start at the same offset in a page compete for the same cache sets, so stagger them.
        nuint stagger = length < 1024 ? 0 : (nuint)(Interlocked.Increment(ref created) * 5 & 63) * CacheLine;
        nuint bytes = ((nuint)length * sizeof(double)) + stagger;
        bool huge = bytes >= HugePage && OperatingSystem.IsLinux();
        SetHandle((nint)NativeMemory.AlignedAlloc(bytes, huge ? HugePage : (nuint)CacheLine));
        if (huge)
        {
            // Column transforms touch a new page in every row. A refusal only costs speed.
            _ = Advise(handle, bytes, AdviseHugePages);
        }

        Pointer = (double*)((nuint)handle + stagger);
    }

    public double* Pointer { get; }

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree((void*)handle);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint bytes, int advice);
}
