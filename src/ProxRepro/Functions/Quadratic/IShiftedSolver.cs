using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>Solves (Id + γQ)p = b for one positive semidefinite Q.</summary>
internal interface IShiftedSolver
{
    Signal Solve(Signal b, Scalar gamma);
}
