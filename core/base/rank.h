/* Medians and other order statistics. */
#pragma once

/* The value that sorting would put at `rank`, from 0. It reorders the values, so that those before
 * that place are no larger and those after it no smaller. */
double value_of_rank(double *values, int count, int rank);
