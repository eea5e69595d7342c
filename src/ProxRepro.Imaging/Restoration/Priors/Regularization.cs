namespace ProxRepro.Imaging;

/// <summary>The strength and shape of a prior.</summary>
/// <param name="Weight">The w in ½‖blur(x) − y‖² + w·prior(x).</param>
/// <param name="Curvature">The second derivatives' share of a second-order prior.</param>
/// <param name="Knee">The gradient below which Huber's prior is quadratic.</param>
internal readonly record struct Regularization(double Weight, double Curvature, double Knee);
