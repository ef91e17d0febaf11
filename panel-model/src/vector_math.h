/* Elementary functions without calls or branches, so that loops over them vectorise. */
#ifndef PANEL_VECTOR_MATH_H
#define PANEL_VECTOR_MATH_H

#include <math.h>
#include <stdint.h>

union float_bits {
    float value;
    int32_t bits;
};

static inline float least(float a, float b)
{
    return a < b ? a : b;
}

static inline float most(float a, float b)
{
    return a > b ? a : b;
}

/* 2^x for x up to 60, within 3e-7: a Taylor series around the nearest whole power. */
static inline float power_of_two(float x)
{
    const float rounder = 12582912.0F; /* adding 1.5 * 2^23 leaves a whole number in the low bits */
    const float bounded = most(x, -60.0F);
    const union float_bits whole = {.value = bounded + rounder};
    const union float_bits scale = {.bits = ((whole.bits + 127) & 0xff) << 23};
    const float y = (bounded - (whole.value - rounder)) * 0.69314718F;
    const float y2 = y * y;
    const float high = (1 / 24.0F + y * (1 / 120.0F)) + y2 * (1 / 720.0F);

    return scale.value * ((1 + y) + y2 * ((0.5F + y * (1 / 6.0F)) + y2 * high));
}

static inline float exp_minus(float x)
{
    return power_of_two(x * -1.44269504F);
}

/* These two are within 1e-4, and about half the work of the exact ones. The first takes a positive
 * number, and the second one from -120 to 120. */
static inline float quick_log_two(float x)
{
    const union float_bits number = {.value = x};
    const union float_bits mantissa = {.bits = (number.bits & 0x7fffff) | 0x3f800000};
    const float y = mantissa.value - 1;

    return (float)(number.bits >> 23) +
           ((-126.9999F + y * 1.4373022F) +
            y * y * (-0.67293419F + y * (0.31546761F - y * 0.080010877F)));
}

static inline float quick_power_of_two(float x)
{
    const union float_bits straight = {.bits = (int32_t)(x * 0x1p23F) + 0x3f800000};
    const union float_bits mantissa = {.bits = (straight.bits & 0x7fffff) | 0x3f800000};
    const union float_bits power = {.bits = straight.bits & 0x7f800000};
    const float y = mantissa.value - 1;

    return power.value *
           ((0.99989669F + y * 0.69639055F) + y * y * (0.22451634F + y * 0.079085701F));
}

static inline float quick_exp_minus(float x)
{
    return quick_power_of_two(least(x, 60) * -1.44269504F);
}

/* 1 - e^-x within 1 %, also where that is small. */
static inline float rough_share_gone(float x)
{
    const float series = x * (1 + x * (0.48F + x * (0.16F + x * 0.08F)));

    return series / (1 + series);
}

/* log2 of a positive number, within 2e-6: the series of artanh, around 1. */
static inline float log_two(float x)
{
    const int32_t root_half_bits = 0x3f3504f3;
    const union float_bits number = {.value = x};
    const int32_t exponent = (number.bits - root_half_bits) >> 23;
    const union float_bits near_one = {.bits = number.bits - exponent * (1 << 23)};
    const float z = (near_one.value - 1) / (near_one.value + 1);
    const float z2 = z * z;

    return (float)exponent + z * (2.88539008F + z2 * (0.96179669F + z2 * 0.58759F));
}

/* A steady push on something that relaxes over `constants` time constants acts like one whole push
 * that comes this share of the time before the end: 1 / z - 1 / (e^z - 1), within 0.005. */
static inline float late_share(float constants)
{
    return (6 + constants) / (12 + constants * (4 + constants));
}

/* The mean of (1 - e^-zt) / z for t from 0 to 1, within 2 %. That of e^-zt is 1 - z times this. */
static inline float mean_rise(float constants)
{
    return (3 + constants) / (6 + constants * (4 + constants));
}

#endif
