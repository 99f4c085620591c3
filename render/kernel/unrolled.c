#include "render/kernel/unrolled.h"

#define NUM_VECTORS 1
#define NUM_UNROLL _Pragma("GCC unroll 10")
#include "render/kernel/number.h"

#include "core/generic/proposed.h"

enum { STRIDE = 2 * BLOCK_VECTORS }; /* a block has its real parts, then its imaginary parts */

NUM_INLINE void run(vec *A, const vec *c, const vec *factor, int terms, int order) {
#pragma GCC unroll 1
  for (int v = 0; v < BLOCK_VECTORS; v++, A++, c++, factor++) {
    num own_c[MOST_UNROLLED + 1], own_A[MOST_UNROLLED + 1], own_factor;
    num_put(&own_factor, 0, factor[0], factor[BLOCK_VECTORS]);
    NUM_UNROLL
    for (long l = 1; l <= terms; l++)
      num_put(own_c + l, 0, c[l * STRIDE], c[l * STRIDE + BLOCK_VECTORS]);
    recurrence(own_A, own_c, &own_factor, terms, order);
    NUM_UNROLL
    for (long j = order - 1; j <= order; j++) {
      A[j * STRIDE] = own_A[j].re[0];
      A[j * STRIDE + BLOCK_VECTORS] = own_A[j].im[0];
    }
  }
}

/* clang-format off */
#define UP_TO_2(X, k) X(k, 1) X(k, 2)
#define UP_TO_3(X, k) UP_TO_2(X, k) X(k, 3)
#define UP_TO_4(X, k) UP_TO_3(X, k) X(k, 4)
#define UP_TO_5(X, k) UP_TO_4(X, k) X(k, 5)
#define UP_TO_6(X, k) UP_TO_5(X, k) X(k, 6)
#define UP_TO_7(X, k) UP_TO_6(X, k) X(k, 7)
#define UP_TO_8(X, k) UP_TO_7(X, k) X(k, 8)
#define UP_TO_9(X, k) UP_TO_8(X, k) X(k, 9)
#define UP_TO_10(X, k) UP_TO_9(X, k) X(k, 10)
#define EACH_CASE(X) UP_TO_2(X, 2) UP_TO_3(X, 3) UP_TO_4(X, 4) UP_TO_5(X, 5) UP_TO_6(X, 6) \
  UP_TO_7(X, 7) UP_TO_8(X, 8) UP_TO_9(X, 9) UP_TO_10(X, 10)

#define DEFINE(order, terms) \
  static void run_##order##_##terms(vec *A, const vec *c, const vec *factor) { \
    run(A, c, factor, terms, order); \
  }
#define ENTRY(order, terms) [order][terms] = run_##order##_##terms,

EACH_CASE(DEFINE)

unrolled_recurrence *const KERNEL_SYMBOL(unrolled)[MOST_UNROLLED + 1][MOST_UNROLLED + 1] = {
    EACH_CASE(ENTRY)};
/* clang-format on */
