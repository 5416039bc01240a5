// The pair laws as vector code. Highway includes this once for each instruction set, so it has no plain guard.
#if defined(DRIFTMAP_LAWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DRIFTMAP_LAWS_INL
#undef DRIFTMAP_LAWS_INL
#else
#define DRIFTMAP_LAWS_INL
#endif

#include "engine/base/kernels/pair_law.h"

#include <hwy/highway.h>
// After it:
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace driftmap::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
using Vec = hn::Vec<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

HWY_INLINE Vec splat(float value) {
    return hn::Set(Tag(), value);
}

/// Good to 12 bits or more, far finer than the noise of any estimate of repulsion, and several times faster.
HWY_INLINE Vec reciprocal(Vec value) {
#if HWY_ARCH_X86
    return hn::ApproximateReciprocal(value);
#else
    return splat(1) / value;
#endif
}

struct Terms {
    Vec value;    // v
    Vec strength; // v g
};

// A law is called with s + bias, since the sum of squares can start from the bias for free.

/// The Gaussian and the power kernel, from ln q and g.
struct LogLaw {
    static constexpr float bias = PairLaw::softening;
    PairLaw law;

    HWY_INLINE Terms operator()(Vec s) const {
        const Tag d;
        const bool gaussian = law.kernel == Kernel::Gaussian;
        const Vec g = gaussian ? splat(1) : splat(law.b) / s;
        if (law.exponent == 0 && !law.potential)
            return {splat(1), g};
        const Vec logQ = gaussian ? splat(bias) - s : splat(-law.b) * hn::Log(d, s);
        if (law.exponent == 0)
            return {logQ, g};
        // Kept clear of overflow, and of the slow numbers just above zero.
        const Vec value = hn::Exp(d, hn::Clamp(splat(law.exponent) * logQ, splat(-50), splat(20)));
        return {law.potential ? value / splat(law.exponent) : value, value * g};
    }
};

/// Any Cauchy kernel. Those below are its most used cases, without the logarithms.
struct CauchyLaw {
    static constexpr float bias = 1e-12F;
    PairLaw law;

    HWY_INLINE Terms operator()(Vec s) const {
        const Tag d;
        const Vec power = splat(law.a) * (law.b == 1 ? s : hn::Exp(d, splat(law.b) * hn::Log(d, s)));
        const Vec q = splat(1) / (splat(1) + power);
        if (law.odds && law.core > 0) {
            const Vec odds = splat(1) / (splat(law.core) + power);
            return {law.potential || law.summed ? hn::Log1p(d, splat(1 - law.core) * odds) / splat(1 - law.core)
                                                : splat(0),
                    odds * splat(law.b) * power * q / s};
        }
        if (law.odds) {
            const Vec softened = s + splat(PairLaw::softening);
            const Vec strength = splat(law.b) * q / softened;
            return {law.potential ? hn::Log1p(d, s / (power * softened)) : splat(0), strength};
        }
        Vec value = law.exponent == 0 ? splat(1) : q;
        if (law.exponent != 0 && law.exponent != 1)
            value = hn::Exp(d, splat(law.exponent) * hn::Log(d, q));
        const Vec strength = value * splat(law.b) * power * q / s;
        if (law.potential)
            value = law.exponent == 0 ? hn::Log(d, q) : value / splat(law.exponent);
        return {value, strength};
    }
};

/// Any kernel at exponent 1, times its logarithm.
struct EntropyLaw {
    static constexpr float bias = 1e-12F;
    PairLaw law;

    HWY_INLINE Terms operator()(Vec s) const {
        const Tag d;
        if (law.kernel == Kernel::Cauchy) {
            const Terms plain = CauchyLaw{law}(s);
            const Vec log = hn::Log(d, plain.value);
            return {plain.value * log, plain.strength * log};
        }
        const Terms plain = LogLaw{law}(s + splat(LogLaw::bias));
        const Vec log = law.kernel == Kernel::Gaussian
                            ? hn::Max(hn::Neg(s), splat(-50))
                            : splat(-law.b) * hn::Log(d, hn::MulAdd(s, splat(1 / LogLaw::bias), splat(1)));
        return {plain.value * log, plain.strength * log};
    }
};

/// x to the power `b`, to about four digits, from short polynomials for log₂ and exp₂.
HWY_INLINE Vec roughPower(Vec x, float b) {
    const hn::RebindToSigned<Tag> integers;
    const auto bits = hn::BitCast(integers, x) - hn::Set(integers, 127 << 23);
    const auto mantissa = hn::And(bits, hn::Set(integers, 0x7F'FFFF));
    const Vec m = hn::ConvertTo(Tag(), mantissa) * splat(0x1p-23F);
    const Vec bulge =
        hn::MulAdd(hn::MulAdd(splat(0.0803073F), m, splat(-0.2366934F)), m, splat(0.4380733F)) * hn::NegMulAdd(m, m, m);
    const Vec log =
        hn::Clamp(splat(b) * hn::MulAdd(hn::ConvertTo(Tag(), bits), splat(0x1p-23F), bulge), splat(-60), splat(40));
    const Vec f = log - hn::Floor(log);
    const Vec dip = hn::MulAdd(splat(0.0791252F), f, splat(0.3040715F)) * hn::NegMulAdd(f, f, f);
    return hn::BitCast(Tag(), hn::ConvertTo(integers, hn::MulAdd(log - dip, splat(0x1p23F), splat(127 * 0x1p23F))));
}

enum class Acting { Attraction, Repulsion, SoftOdds };

/// Fitted a and b: the attraction of t-SNE and UMAP, the repulsion of t-SNE, and the soft repulsion of UMAP.
template <Acting As>
struct FittedLaw {
    static constexpr float bias = 1e-9F;
    PairLaw law;

    HWY_INLINE Terms operator()(Vec s) const {
        const Vec power = splat(law.a) * roughPower(s, law.b);
        const Vec below = hn::MulAdd(power, s, s);
        if constexpr (As == Acting::SoftOdds)
            return {splat(0), splat(law.b) * power * reciprocal(below * (power + splat(law.core)))};
        const Vec inverse = reciprocal(below);
        const Vec value = As == Acting::Repulsion ? s * inverse : splat(1);
        return {value, value * splat(law.b) * power * inverse};
    }
};

/// a = b = 1 and exponent 0: the attraction of t-SNE and UMAP.
struct UnitAttraction {
    static constexpr float bias = 1;
    HWY_INLINE Terms operator()(Vec onePlusS) const { return {splat(1), reciprocal(onePlusS)}; }
};

/// a = b = 1 and exponent 1: the repulsion of t-SNE.
struct UnitRepulsion {
    static constexpr float bias = 1;
    HWY_INLINE Terms operator()(Vec onePlusS) const {
        const Vec q = reciprocal(onePlusS);
        return {q, q * q};
    }
};

/// a = b = 1 and exponent 2: the repulsion of the Frobenius norm.
struct UnitSquare {
    static constexpr float bias = 1;
    HWY_INLINE Terms operator()(Vec onePlusS) const {
        const Vec q = reciprocal(onePlusS);
        return {q * q, q * q * q};
    }
};

/// a = b = 1 with odds: the repulsion of UMAP. Its value is never summed, so it is left out.
struct UnitOdds {
    static constexpr float bias = PairLaw::softening;
    float core;

    HWY_INLINE Terms operator()(Vec softened) const {
        const Vec wide = softened + splat(core);
        return {splat(0), reciprocal(hn::MulAdd(wide, softened, wide))};
    }
};

/// The same with its potential, which is 2 atanh(z) / (1 − core) for z = (1 − core) / (1 + core + 2 s).
struct UnitSummedOdds {
    static constexpr float bias = PairLaw::softening;
    static constexpr float leastCore = 0.3F; // for three terms of the series
    float core;

    HWY_INLINE Terms operator()(Vec softened) const {
        const Vec inverse = reciprocal(softened + splat((1 + core) / 2));
        const Vec z = inverse * splat((1 - core) / 2);
        const Vec square = z * z;
        const Vec series = hn::MulAdd(hn::MulAdd(square, splat(1 / 4.5F), splat(1 / 3.0F)), square, splat(1));
        return {inverse * series, UnitOdds{core}(softened).strength};
    }
};

template <typename Action>
HWY_INLINE void withLaw(const PairLaw& law, const Action& action) {
    const bool unit = law.a == 1 && law.b == 1 && !law.potential;
    if (law.timesLog)
        action(EntropyLaw{law});
    else if (law.kernel != Kernel::Cauchy)
        action(LogLaw{law});
    else if (unit && law.summed && law.core >= UnitSummedOdds::leastCore)
        action(UnitSummedOdds{law.core});
    else if (law.summed)
        action(CauchyLaw{law});
    else if (unit && law.odds)
        action(UnitOdds{law.core});
    else if (unit && law.exponent == 0)
        action(UnitAttraction{});
    else if (unit && law.exponent == 1)
        action(UnitRepulsion{});
    else if (unit && law.exponent == 2)
        action(UnitSquare{});
    else if (!law.potential && law.odds && law.core > 0)
        action(FittedLaw<Acting::SoftOdds>{law});
    else if (!law.potential && !law.odds && law.exponent == 0)
        action(FittedLaw<Acting::Attraction>{law});
    else if (!law.potential && !law.odds && law.exponent == 1)
        action(FittedLaw<Acting::Repulsion>{law});
    else
        action(CauchyLaw{law});
}

/// One vector of pairs' running sums.
template <int Dimensions>
struct Accumulator {
    Vec position[Dimensions];
    Vec force[Dimensions];
    Vec value;

    // GCC for Arm would compile an implicit constructor for the wrong instruction set.
    HWY_INLINE Accumulator() : value(hn::Zero(Tag())) {
        for (Vec& sum : force)
            sum = hn::Zero(Tag());
    }

    template <bool Weighted, typename Law>
    HWY_INLINE void add(const Law& law, const Vec* other, Vec weight) {
        Vec delta[Dimensions];
        Vec s = splat(Law::bias);
        for (int k = 0; k < Dimensions; ++k) {
            delta[k] = position[k] - other[k];
            s = hn::MulAdd(delta[k], delta[k], s);
        }
        const Terms terms = law(s);
        const Vec strength = Weighted ? terms.strength * weight : terms.strength;
        if constexpr (!std::is_same_v<Law, UnitOdds>)
            value = Weighted ? hn::MulAdd(terms.value, weight, value) : value + terms.value;
        for (int k = 0; k < Dimensions; ++k)
            force[k] = hn::MulAdd(strength, delta[k], force[k]);
    }
};

} // namespace driftmap::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
