namespace ProxRepro.Imaging;

/// <summary>Turns any picture into the kind that the paper works on: one plane with values from 0 to 255.</summary>
internal static class GreyLevels
{
    /// <summary>Returns the image itself if it is of that kind already.</summary>
    public static NdArray Of(NdArray image)
    {
        var shape = new Shape(image.Shape.Rows, image.Shape.Columns);
        NdArray Plane(int index) => new(shape, image.Plane(index));
        var grey = image.Shape switch
        {
            { Rank: 2 } => image,
            { Rank: 3, Planes: 3 } => (0.299 * Plane(0)) + (0.587 * Plane(1)) + (0.114 * Plane(2)), // ITU-R BT.601
            _ => throw new ArgumentException($"The image is {image.Shape}. Give a grey or an RGB picture."),
        };

        double[] values = image.ToArray();
        double black = Math.Min(values.Min(), 0), white = values.Max();
        if (!double.IsFinite(white - black) || white == black)
        {
            throw new ArgumentException("The image is blank or has a pixel that is not finite. Give another one.");
        }

        return black == 0 && white is > 1 and <= 255
            ? grey
            : (grey - NdArray.Filled(shape, black)) * (255 / (white - black));
    }
}
