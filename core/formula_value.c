/* The value of a constant formula, right to the precision asked for. */
#include <math.h>
#include <stdlib.h>

#include "core/big_number.h"
#include "core/generic/jets.h"

enum { GUARD_BITS = 64, SPARE_BITS = 20000 };

static void evaluate(big *value, const struct program *program) {
  big *constants = big_new(program->constant_count, big_bits(value));
  big *work = big_new(program->work_count, big_bits(value));
  program_constants(constants, program);
  const struct jet_run run = {program, constants, work, .count = 1};
  jets_run(value, &run);
  free(constants);
  free(work);
}

/* Of two evaluations of a part that is truly zero, like sin(pi), the finer is far smaller. */
static bool fades(mpfr_srcptr coarse, mpfr_srcptr fine) {
  return mpfr_regular_p(coarse) && mpfr_regular_p(fine) &&
         mpfr_get_exp(fine) < mpfr_get_exp(coarse) - GUARD_BITS / 2;
}

bool formula_value(big *value, const struct formula *formula, int node) {
  const struct node *meaning = formula->nodes + formula_meaning(formula, node);
  if (meaning->kind == NODE_NUMBER) {
    exact_to_big(value, &meaning->value);
    return true;
  }
  if (meaning->kind == NODE_PI) {
    big_set_double(value, 0);
    mpfr_const_pi(value->re, MPFR_RNDN);
    return true;
  }
  struct program program;
  program_compile_constant(&program, formula, node);
  const long bits = big_bits(value);
  bool settled = false;
  /* Cancellation shows as a difference between two precisions. */
  for (long extra = GUARD_BITS; !settled; extra *= 4) {
    big *coarse = big_new(1, bits + extra), *fine = big_new(1, bits + 2 * extra);
    evaluate(coarse, &program);
    evaluate(fine, &program);
    settled = big_log2_distance(coarse, fine) < big_log2(fine) - (double)bits;
    big_set(value, fine);
    if (fades(coarse->re, fine->re)) mpfr_set_zero(value->re, 1);
    if (fades(coarse->im, fine->im)) mpfr_set_zero(value->im, 1);
    if (!settled && (extra > SPARE_BITS || !big_is_finite(fine))) {
      if (big_log2(fine) > big_log2(coarse) + GUARD_BITS) mpc_set_nan(value); /* tan(pi/2) */
      settled = true;
    }
    free(coarse);
    free(fine);
  }
  program_clear(&program);
  return big_is_finite(value);
}
