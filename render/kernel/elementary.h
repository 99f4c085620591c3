/* Complex elementary functions of a block, from the real ones. Part of number.h. */
#pragma once

#include "render/kernel/number.h"

static inline void num_exp(num *r, const num *a) {
  EACH_VECTOR (v) {
    vec sine, cosine;
    vec_sin_cos(&sine, &cosine, a->im[v]);
    const vec modulus = vec_exp(a->re[v]);
    num_put(r, v, modulus * cosine, modulus * sine);
  }
}

/* The series of sinh y, for |y| < 1/4, where the difference of exponentials cancels. */
VEC_INLINE vec vec_small_sinh(vec y) {
  const vec square = y * y;
  vec sum = vec_of(1);
#pragma GCC unroll 6
  for (int n = 12; n >= 2; n -= 2) sum = vec_fma(sum, square * (1.0 / (n * (n + 1))), vec_of(1));
  return y * sum;
}

static inline void num_sin_cos(num *sine, num *cosine, const num *a) {
  EACH_VECTOR (v) {
    const vec y = a->im[v];
    vec sin_x, cos_x;
    vec_sin_cos(&sin_x, &cos_x, a->re[v]);
    const vec up = vec_exp(y) * 0.5, down = 0.25 / up, cosh_y = up + down;
    const vec sinh_y = vec_if_less(vec_abs(y), vec_of(0.25), vec_small_sinh(y), up - down);
    num_put(sine, v, sin_x * cosh_y, cos_x * sinh_y);
    num_put(cosine, v, cos_x * cosh_y, -sin_x * sinh_y);
  }
}

VEC_INLINE vec vec_hypot(vec re, vec im) {
  const vec unit = vec_unit(vec_size(re, im));
  return vec_sqrt(vec_norm(re * unit, im * unit)) / unit;
}

/* Adding zero turns -0 into +0, which puts the negative real axis on the upper side of the cut. */
static inline void num_log(num *r, const num *a) {
  EACH_VECTOR (v)
    num_put(r, v, vec_log(vec_hypot(a->re[v], a->im[v])), vec_atan2(a->im[v] + 0.0, a->re[v]));
}

static inline void num_sqrt(num *r, const num *a) {
  const vec zero = vec_of(0);
  EACH_VECTOR (v) {
    const vec x = a->re[v], y = a->im[v];
    const vec larger = vec_sqrt((vec_hypot(x, y) + vec_abs(x)) * 0.5);
    const vec smaller = vec_if_less(zero, larger, vec_abs(y) / (larger + larger), larger);
    const vec height = vec_if_less(x, zero, larger, smaller);
    num_put(r, v, vec_if_less(x, zero, smaller, larger), vec_if_less(y, zero, -height, height));
  }
}
