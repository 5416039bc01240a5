// The pair laws of kernels/laws-inl.h, for the type Real. Each returns the pair's strength v g, and sets its value v.
// The host defines which case each of the two laws is, so that the usual ones have no logarithms.

#define SOFTENING 1e-3f
#define GENERAL 0
#define UNIT_ATTRACTION 1
#define UNIT_REPULSION 2
#define UNIT_ODDS 3

// A law's numbers are a, b, its exponent and its core. Its form is a Kernel, 3 for the Cauchy kernel's odds, or
// 4 for those with their potential as the value.
#define DEFINE_LAW(name, Real, kind)                                                                                  \
    Real name(Real s, float4 law, int form, Real* value) {                                                            \
        *value = (Real)(1.0f);                                                                                        \
        if (kind == UNIT_ATTRACTION)                                                                                  \
            return native_recip(1.0f + s);                                                                            \
        if (kind == UNIT_ODDS)                                                                                        \
            return native_recip((s + (SOFTENING + law.w)) * (s + (SOFTENING + 1.0f)));                                \
        if (kind == UNIT_REPULSION) {                                                                                 \
            *value = native_recip(1.0f + s);                                                                          \
            return *value * *value;                                                                                   \
        }                                                                                                             \
        if (form == 1 || form == 2) {                                                                                 \
            const Real logQ = form == 1 ? -s : -law.y * log(s + SOFTENING);                                           \
            *value = exp(clamp(law.z * logQ, -50.0f, 20.0f));                                                         \
            return form == 1 ? *value : *value * law.y / (s + SOFTENING);                                             \
        }                                                                                                             \
        s += 1e-12f;                                                                                                  \
        const Real power = law.x * exp(law.y * log(s));                                                               \
        const Real q = 1.0f / (1.0f + power);                                                                         \
        if (form == 4)                                                                                                \
            *value = log1p((1.0f - law.w) / (law.w + power)) / (1.0f - law.w);                                        \
        if (form >= 3)                                                                                                \
            return law.w > 0.0f ? law.y * power * q / (s * (law.w + power)) : law.y * q / (s + SOFTENING);            \
        if (law.z != 0.0f)                                                                                            \
            *value = law.z == 1.0f ? q : exp(law.z * log(q));                                                         \
        return *value * law.y * power * q / s;                                                                        \
    }
