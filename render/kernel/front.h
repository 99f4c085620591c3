/* The orbits of a batch that are still running. Part of kernel.c. */
#pragma once

#include "core/memory.h"
#include "render/kernel/number.h"

enum { ROOM = BATCH + BLOCK, ENDED = -1 };

struct front {
  /* `id` is an orbit's place in the batch, or ENDED. */
  _Alignas(64) double re[ROOM], im[ROOM], pace[ROOM], id[ROOM];
  double stride[ROOM];          /* the squared length of the last step */
  double complex anchor[BATCH]; /* by id: an earlier iterate, to notice cycles */
  num work[];
};

struct run {
  struct batch *batch;
  const struct kernel_task *task;
  struct finder *finder;
  struct front *front;
  int count, pass;
  bool some_ended;
  /* Neighbours mostly share their root, so the last one met is tried first. */
  struct kernel_root likely;
  bool has_likely;
};

VEC_INLINE void load_block(num *z, const struct front *front, int first) {
  EACH_VECTOR (v)
    num_put(z, v, vec_load(front->re + first + v * LANES), vec_load(front->im + first + v * LANES));
}

VEC_INLINE lane_set lanes_from(const struct run *run, int first) {
  return (lane_set)((1ULL << min_int(BLOCK, run->count - first)) - 1);
}

VEC_INLINE lane_set lanes_below(const vec *values, double bound) {
  lane_set lanes = 0;
  EACH_VECTOR (v) lanes |= vec_less(values[v], vec_of(bound)) << v * LANES;
  return lanes;
}

/* What a step of this squared length adds to the pace. */
VEC_INLINE vec pace_gain(vec norm, const struct kernel_task *task) {
  const double least = task->pace_floor;
  const vec_single root = vec_single_sqrt(vec_single_sqrt(vec_narrow(
      vec_min(vec_max(norm * task->per_pace_scale_squared, vec_of(least * least * least * least)),
              vec_of(1e30)))));
  const vec_single excess = root - (float)least;
  return vec_widen(excess * excess / ((excess + PACE_EASING) * (excess + 1)));
}

static inline void end_orbit(struct run *run, int place, int root, int more_steps) {
  const struct outcomes *ends = &run->batch->ends;
  const int id = (int)run->front->id[place];
  const int steps = ends->steps[id] + run->pass + more_steps;
  const bool in_time = steps <= run->task->max_steps || root < OUTCOME_UNDEFINED;
  ends->root[id] = in_time ? root : OUTCOME_LIMIT;
  ends->steps[id] = in_time ? steps : run->task->max_steps;
  ends->pace[id] = (float)run->front->pace[place];
  run->front->id[place] = ENDED;
  run->some_ended = true;
}

/* Fills the last block with copies of a live orbit, so that it meets no special values. */
static inline void pad(const struct run *run) {
  struct front *front = run->front;
  for (int i = run->count; i % BLOCK; i++) {
    front->re[i] = front->re[0];
    front->im[i] = front->im[0];
    front->pace[i] = 0;
    front->id[i] = ENDED;
  }
}
