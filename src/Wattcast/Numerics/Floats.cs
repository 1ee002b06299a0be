using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Wattcast.Numerics;

/// <summary>A vector of floats. A kernel is written once against this, and compiled for each width.</summary>
internal unsafe interface IFloats<TSelf>
    where TSelf : struct, IFloats<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Load(float* source);

    static abstract implicit operator TSelf(float value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>a * b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>Limits x to the range from low to high. NaN stays NaN.</summary>
    static abstract TSelf Clamp(TSelf x, TSelf low, TSelf high);

    /// <summary>a &lt; b ? then : otherwise, in each lane.</summary>
    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    static abstract TSelf Abs(TSelf x);
    static abstract TSelf Sqrt(TSelf x);
    void Store(float* destination);

    /// <summary>Adds a * b in place. Unlike <see cref="MultiplyAdd"/>, it compiles without a register copy.</summary>
    void AddProduct(TSelf a, TSelf b);
}

internal unsafe struct Floats512(Vector512<float> value) : IFloats<Floats512>
{
    private Vector512<float> v = value;

    public static int Count => 16;

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Floats512(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator +(Floats512 a, Floats512 b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator -(Floats512 a, Floats512 b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator *(Floats512 a, Floats512 b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 operator /(Floats512 a, Floats512 b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Abs(Floats512 x) => new(Vector512.Abs(x.v));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Sqrt(Floats512 x) => new(Vector512.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(float* destination) => v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public void AddProduct(Floats512 a, Floats512 b) => v = Vector512.MultiplyAddEstimate(a.v, b.v, v);

    [MethodImpl(AggressiveInlining)]
    public static Floats512 MultiplyAdd(Floats512 a, Floats512 b, Floats512 c) =>
        new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Clamp(Floats512 x, Floats512 low, Floats512 high) =>
        new(Vector512.MinNative(high.v, Vector512.MaxNative(low.v, x.v)));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 IfLess(Floats512 a, Floats512 b, Floats512 then, Floats512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));
}

internal unsafe struct Floats256(Vector256<float> value) : IFloats<Floats256>
{
    private Vector256<float> v = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Floats256(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator +(Floats256 a, Floats256 b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator -(Floats256 a, Floats256 b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator *(Floats256 a, Floats256 b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 operator /(Floats256 a, Floats256 b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Abs(Floats256 x) => new(Vector256.Abs(x.v));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Sqrt(Floats256 x) => new(Vector256.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(float* destination) => v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public void AddProduct(Floats256 a, Floats256 b) => v = Vector256.MultiplyAddEstimate(a.v, b.v, v);

    [MethodImpl(AggressiveInlining)]
    public static Floats256 MultiplyAdd(Floats256 a, Floats256 b, Floats256 c) =>
        new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Clamp(Floats256 x, Floats256 low, Floats256 high) =>
        new(Vector256.MinNative(high.v, Vector256.MaxNative(low.v, x.v)));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 IfLess(Floats256 a, Floats256 b, Floats256 then, Floats256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a.v, b.v), then.v, otherwise.v));
}

internal unsafe struct Floats128(Vector128<float> value) : IFloats<Floats128>
{
    private Vector128<float> v = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Floats128(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator +(Floats128 a, Floats128 b) => new(a.v + b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator -(Floats128 a, Floats128 b) => new(a.v - b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator *(Floats128 a, Floats128 b) => new(a.v * b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 operator /(Floats128 a, Floats128 b) => new(a.v / b.v);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Abs(Floats128 x) => new(Vector128.Abs(x.v));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Sqrt(Floats128 x) => new(Vector128.Sqrt(x.v));

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(float* destination) => v.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public void AddProduct(Floats128 a, Floats128 b) => v = Vector128.MultiplyAddEstimate(a.v, b.v, v);

    [MethodImpl(AggressiveInlining)]
    public static Floats128 MultiplyAdd(Floats128 a, Floats128 b, Floats128 c) =>
        new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Clamp(Floats128 x, Floats128 low, Floats128 high) =>
        new(Vector128.MinNative(high.v, Vector128.MaxNative(low.v, x.v)));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 IfLess(Floats128 a, Floats128 b, Floats128 then, Floats128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a.v, b.v), then.v, otherwise.v));
}
