using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>The little that is read from an ICC profile. Otherwise it is only carried along.</summary>
internal static class ColorProfiles
{
    public const double SrgbGamma = 2.2;

    private const int TagTable = 132, TagLength = 12;

    /// <summary>The power law nearest to the green or grey tone curve.</summary>
    public static double? Gamma(ReadOnlySpan<byte> profile)
    {
        long tags = profile.Length < TagTable ? 0 : ReadUInt32BigEndian(profile[(TagTable - 4)..]);
        for (int at = TagTable; tags-- > 0 && at + TagLength <= profile.Length; at += TagLength)
        {
            long start = ReadUInt32BigEndian(profile[(at + 4)..]);
            if ((profile[at..].StartsWith("gTRC"u8) || profile[at..].StartsWith("kTRC"u8))
                && start + 12 <= profile.Length)
            {
                return Units.Positive(CurveGamma(profile[(int)start..]));
            }
        }

        return null;
    }

    private static double? CurveGamma(ReadOnlySpan<byte> curve)
    {
        long count = ReadUInt32BigEndian(curve[8..]);
        var values = curve[12..];
        if (curve.StartsWith("para"u8) && values.Length >= 4)
        {
            // With sRGB's offset and linear toe, the exponent 2.4 acts as 2.2.
            double power = ReadInt32BigEndian(values) / 65536.0;
            return count != 0 && Math.Abs(power - 2.4) < 0.01 ? SrgbGamma : power;
        }

        return !curve.StartsWith("curv"u8) || 2 * count > values.Length ? null
            : count is 0 or 2 ? 1
            : count == 1 ? ReadUInt16BigEndian(values) / 256.0
            : Math.Log(ReadUInt16BigEndian(values[(int)(count / 2 * 2)..]) / 65535.0, count / 2 / (count - 1.0));
    }
}
