namespace ProxRepro.Imaging;

/// <summary>What pages must have in common to be stored as one stack.</summary>
internal readonly record struct PageLayout(
    int Rows, int Columns, int Samples, SampleKind Kind, int Bits, bool IsPlanar);
