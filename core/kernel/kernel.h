/* The vector kernel: starts in, outcomes out, in doubles. The files that include vector.h are
 * compiled once for each instruction set. All lengths here are in the step program's unit. */
#pragma once

#include "core/kernel/kernel_model.h"

/* What the kernel does about a step that may be wrong. */
enum guard {
  GUARD_NONE,   /* doubles are obeyed, whatever they give */
  GUARD_RANGE,  /* a step that is not finite goes to the next form, then to the caller */
  GUARD_DIGITS, /* so does one whose estimated error is too large */
};

/* Where GUARD_DIGITS looks. A method with memory mostly cancels only where a value is close to the
 * one that it remembers for it. Once a sample has shown no error elsewhere, only those steps need a
 * check. */
enum checked_zone { ZONE_ALL, ZONE_CLOSE, ZONE_ELSEWHERE };
static const double CLOSE_SHARE = 0x1p-16; /* a difference of this share keeps 37 bits */

/* How steps are computed, and how far they are trusted. It is chosen for each view. */
struct arithmetic {
  struct kernel_form forms[FORM_COUNT]; /* in the order in which they are tried */
  int form_count;
  enum guard guard;
  /* Under GUARD_DIGITS a step may be off by of_step |step| + of_point |z| + floor. */
  struct allowed_error {
    double of_step, of_point, floor;
  } allowed;
  enum checked_zone zone;
  /* A function's orbit is seen to be at a root when its next step is small, or doubted. A trial of
   * whether the check can be spared sets this: an arrival is then lost if that step is not small,
   * or is off by more than this share of the trigger. */
  double most_arrival_error;
};

/* All that the kernel needs for one view. */
struct kernel_task {
  const struct kernel_model *model;
  const struct iteration_rules *rules;
  struct arithmetic arithmetic;
  double complex center;
  /* Those of the rules' lengths that the vector code uses. */
  double horizon, escape, smoothing_scale, per_smoothing_scale_squared;
  float smoothing_floor;
  /* If this is given, the kernel records in it how far from a root rounding lets orbits rest, and
   * seeks no new root that near a known one. Outcomes then depend on earlier orbits, so only a
   * survey uses it. */
  double *noise_radius;
};

/* A task whose arithmetic is the method's own formula, unguarded. */
struct kernel_task kernel_task_new(struct kernel_model *model, const struct iteration_rules *rules,
                                   const big *center);

/* Doubles check a step, but not how far its errors grow. Far out they may grow until the period of
 * a sine is lost in them, so a function's orbits are handed over beyond this |z|. */
static inline double kernel_furthest(const struct kernel_task *task) {
  const bool all = task->arithmetic.guard == GUARD_NONE || task->model->iteration->tame;
  return all ? INFINITY : 0x1p10 * task->horizon;
}

/* log2 of a length, in the plane's own unit. */
static inline double kernel_log2(const struct kernel_task *task, double complex z) {
  return log2(modulus(z)) + (double)task->model->program->unit;
}

/* The most orbits that run together. Their state then fits the processor's second-level cache. */
enum { BATCH = 2048 };

/* Where an orbit with OUTCOME_NEEDS_RANGE stands. */
struct handover {
  double complex z, anchor; /* the anchor is NaN if it has none */
};

/* An orbit may be resumed: on entry `ends` holds its steps, smooth count and mark so far, and
 * `estimates` and `anchors`, where they are given, the rest of its state. */
struct batch {
  int count;
  const double *x, *y; /* the starts are origin + spacing (x + iy) */
  struct point origin;
  double spacing;
  struct outcomes ends;
  struct distance_estimate *estimates;
  const double complex *anchors; /* needed if any orbit has steps already */
  struct handover *handovers; /* receives them, by orbit; needed unless the guard is GUARD_NONE */
  /* For each orbit, the rest of its state; see memory.h. A plane's parameter is always read, and
   * the memory if `anchors` are given. It is written for an orbit that is handed over. */
  double complex *carried;
  long steps, doubted; /* counts the steps taken, and those on which the first form was doubted */
};

/* One start for each of a batch of a parameter plane's pixels; NaN if doubles cannot give it. */
struct plane_starts {
  double x[BATCH], y[BATCH];
};

struct kernel {
  const char *name;
  int lanes;
  row_function *log, *sqrt; /* for compiled steps to call */
  /* The bytes of room that `run` needs. They are a multiple of 64, as its address must be. */
  size_t (*room_size)(const struct kernel_task *task);
  /* Follows each orbit to its end. If the work is cancelled, all are reported at the step limit. */
  void (*run)(struct batch *batch, const struct kernel_task *task, struct finder *finder,
              void *room);
  /* Gives start k of pixel i in starts[k].x[i] and y[i]. */
  void (*place_starts)(struct plane_starts *starts, const struct kernel_model *model,
                       const double complex *parameters, int count);
};

/* The best that this processor runs, or the one that BASINS_ISA names. NULL on error. */
const struct kernel *kernel_choose(struct error *error);
