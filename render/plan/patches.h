/* The patches of a picture's special functions. */
#pragma once

#include "core/kernel/kernel.h"

/* The reach, which struct patch_reach explains, for the arguments that they have at starts in a
 * square, which in a parameter plane is one of parameters. It is zero without such functions. */
struct patch_reach patches_reach(const struct iteration *iteration, const big *center,
                                 double log2_side);
/* What a view whose `own` reach that would be gets, beside another that was surveyed. Neighbouring
 * views get the very same, and so can share their patches and yet be drawn as each would alone. */
struct patch_reach patches_shared_reach(struct patch_reach own, struct patch_reach surveyed);
/* This must come before the step is compiled. */
void patches_set_reach(struct iteration *iteration, struct patch_reach reach);

/* The first orbits make most of the patches. So before one thread follows these starts, which are
 * `spacing` (x + iy) from the task's centre, all threads do. No outcome changes by that. */
void patches_warm_up(const struct kernel_task *task, const double *x, const double *y, int count,
                     double spacing);
