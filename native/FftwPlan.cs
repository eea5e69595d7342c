using System.Runtime.CompilerServices;
using Microsoft.Win32.SafeHandles;

namespace ProxRepro.Native;

/// <summary>Owns one FFTW plan. Destroying it takes the planner's lock, as the planner is not thread-safe.</summary>
internal sealed unsafe class FftwPlan : SafeHandleZeroOrMinusOneIsInvalid
{
    private readonly nint execute, destroy;

    public FftwPlan(nint plan, nint execute, nint destroy)
        : base(ownsHandle: true) => (handle, this.execute, this.destroy) = (plan, execute, destroy);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Execute(void* input, void* output)
    {
        ((delegate* unmanaged[Cdecl]<nint, void*, void*, void>)execute)(handle, input, output);
        GC.KeepAlive(this);
    }

    protected override bool ReleaseHandle()
    {
        lock (Fftw.Planner)
        {
            ((delegate* unmanaged[Cdecl]<nint, void>)destroy)(handle);
        }

        return true;
    }
}
