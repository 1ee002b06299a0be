using System.Runtime.CompilerServices;

namespace Wattcast.Numerics;

/// <summary>
/// Functions of each lane. They use only arithmetic, so every width gives the same bits. NaN stays NaN.
/// </summary>
internal static class FloatMath
{
    /// <summary>
    /// Lambert's continued fraction, cut at nine terms: within 1e-5 everywhere, and exactly ±1 far out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Tanh<T>(T x)
        where T : struct, IFloats<T>
    {
        x = T.Clamp(x, -6.5f, 6.5f);
        T s = x * x;
        T above = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(s + 990f, s, 135135f), s, 4729725f), s, 34459425f);
        T below = T.MultiplyAdd(
            T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(s, 45f, 13860f), s, 945945f), s, 16216200f),
            s,
            34459425f
        );
        return T.Clamp(x * above / below, -1f, 1f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sigmoid<T>(T x)
        where T : struct, IFloats<T> => T.MultiplyAdd(Tanh(x * 0.5f), 0.5f, 0.5f);

    /// <summary>
    /// A Taylor series of x / 64, squared six times: within 2e-5 of itself from -15 to 15. x is held from -20 to 15,
    /// which keeps products of the results clear of denormal numbers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, IFloats<T>
    {
        x = T.Clamp(x, -20f, 15f) * (1f / 64);
        T y = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(x, 1f / 720, 1f / 120), x, 1f / 24), x, 1f / 6);
        y = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(y, x, 0.5f), x, 1f), x, 1f);
        y *= y;
        y *= y;
        y *= y;
        y *= y;
        y *= y;
        return y * y;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Max<T>(T a, T b)
        where T : struct, IFloats<T> => T.IfLess(a, b, b, a);

    /// <summary>
    /// Zeroes what is too small to matter, before it or its square decays into slow denormal numbers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Flush<T>(T x, float smallest = 1e-15f)
        where T : struct, IFloats<T> => T.IfLess(T.Abs(x), smallest, default, x);
}
