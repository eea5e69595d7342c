namespace ProxRepro.Imaging;

/// <summary>A compressed strip or tile, and the size that it should have.</summary>
internal sealed record TiffBlock(TiffDirectory Directory, byte[] Data, int Rows, int Columns, int Samples, int Bits);
