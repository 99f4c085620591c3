/* How an iteration converges: z' - root = C (z - root)^order + ... */
#pragma once

#include "core/roots.h"
#include "orbit/problem.h"

enum { FACTOR_DIGITS = 20 };

/* C to FACTOR_DIGITS, or NULL where f is not analytic at the root. Release with free. */
big *convergence_factor(int *order, const struct root *root, const struct problem *problem);
