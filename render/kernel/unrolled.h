/* The recurrence for small orders, unrolled so that a vector's terms stay in registers. It gives
 * the same bits as the loops. */
#pragma once

#include "render/kernel/vector.h"

enum { MOST_UNROLLED = 10 };

/* The arguments are those of `recurrence`, as blocks of numbers. */
typedef void unrolled_recurrence(vec *A, const vec *c, const vec *factor);

/* By order, from 2, and terms. */
extern unrolled_recurrence *const KERNEL_SYMBOL(unrolled)[MOST_UNROLLED + 1][MOST_UNROLLED + 1];
