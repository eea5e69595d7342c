namespace ProxRepro.Imaging;

/// <summary>The units around a FITS image that are not pages, byte for byte: tables, errors and masks.</summary>
/// <param name="Primary">The file's first unit, unless that is a page.</param>
/// <param name="After">Those up to the next page.</param>
/// <param name="Before">For the first page, those since the primary.</param>
internal sealed record FitsNeighbours(byte[] Primary, byte[] Before, byte[] After);
