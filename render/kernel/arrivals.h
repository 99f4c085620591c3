/* Ends the orbits that have reached a root, a block at a time. Part of kernel.c. */
#pragma once

#include "core/limits.h"
#include "render/kernel/front.h"

enum { INDEX_MASK = 1023 };
_Static_assert((int)MAX_DEGREE <= INDEX_MASK + 1, "an index must fit in a distance's low bits");

VEC_INLINE void squared_distances(vec *norms, const num *z, const struct kernel_root *root) {
  EACH_VECTOR (v) norms[v] = vec_norm(z->re[v] - root->at.re, z->im[v] - root->at.im);
}

/* The distance estimate needs every step to be taken. */
VEC_INLINE double capture_squared(const struct run *run, const struct kernel_root *root) {
  return run->batch->gauges ? root->tolerance_squared : root->landing_squared;
}

/* Those not yet within tolerance are one step from it, and that step is as long as their distance.
 */
VEC_INLINE void end_at_root(const struct run *run, int first, lane_set lanes, const vec *norms,
                            const struct kernel_root *root) {
  typedef int32_t ints __attribute__((vector_size(4 * LANES)));
  typedef float floats __attribute__((vector_size(4 * LANES)));
  const struct outcomes ends = run->batch->ends;
  const int most = run->task->max_steps, root_id = root->id;
  int32_t ids[BLOCK], steps[BLOCK];
  float paces[BLOCK];
  EACH_VECTOR (v) {
    const vec last = vec_if_less(norms[v], vec_of(root->tolerance_squared), vec_of(0), vec_of(1));
    vec pace = vec_load(run->front->pace + first + v * LANES);
    if (root->landing_squared > root->tolerance_squared)
      pace += last * pace_gain(norms[v], run->task);
    const ints id = __builtin_convertvector(vec_load(run->front->id + first + v * LANES), ints);
    const ints taken = __builtin_convertvector(last, ints) + run->pass;
    const floats narrow = __builtin_convertvector(pace, floats);
    memcpy(ids + v * LANES, &id, sizeof id);
    memcpy(steps + v * LANES, &taken, sizeof taken);
    memcpy(paces + v * LANES, &narrow, sizeof narrow);
  }
  const long id = ids[0];
  if (__builtin_popcount(lanes) == BLOCK && ids[BLOCK - 1] == id + BLOCK - 1) { /* ids only rise */
    memcpy(ends.pace + id, paces, sizeof paces);
    for (int i = 0; i < BLOCK; i++) steps[i] += ends.steps[id + i];
    for (int i = 0; i < BLOCK; i++) ends.root[id + i] = steps[i] <= most ? root_id : OUTCOME_LIMIT;
    for (int i = 0; i < BLOCK; i++) ends.steps[id + i] = min_int(steps[i], most);
    return;
  }
  for (; lanes; lanes &= lanes - 1) {
    const int lane = __builtin_ctz(lanes), total = ends.steps[ids[lane]] + steps[lane];
    ends.root[ids[lane]] = total <= most ? root_id : OUTCOME_LIMIT;
    ends.steps[ids[lane]] = min_int(total, most);
    ends.pace[ids[lane]] = paces[lane];
  }
}

/* Each of these returns the lanes that are still live. */
VEC_INLINE lane_set end_at_likely_root(const struct run *run, int first, lane_set live,
                                       const num *z) {
  vec norms[VECTORS];
  squared_distances(norms, z, &run->likely);
  const lane_set arrived = live & lanes_below(norms, capture_squared(run, &run->likely));
  if (arrived) end_at_root(run, first, arrived, norms, &run->likely);
  return live & ~arrived;
}

static __attribute__((noinline)) lane_set end_at_nearest_roots(struct run *run, int first,
                                                               lane_set live) {
  const struct kernel_task *task = run->task;
  num z;
  vec least[VECTORS];
  load_block(&z, run->front, first);
  EACH_VECTOR (v) least[v] = vec_of(1);
  for (int i = 0; i < task->root_count; i++) {
    const struct point at = task->roots[i].at;
    const vec minus_capture = vec_of(-capture_squared(run, task->roots + i));
    EACH_VECTOR (v) { /* the squared distance beyond capture, with the index in its lowest bits */
      const vec x = z.re[v] - at.re, y = z.im[v] - at.im;
      const vec_bits excess = (vec_bits)vec_fma(x, x, vec_fma(y, y, minus_capture));
      least[v] = vec_min((vec)((excess & ~(uint64_t)INDEX_MASK) | (uint64_t)i), least[v]);
    }
  }
  uint64_t index[BLOCK];
  memcpy(index, least, sizeof index);
  for (lane_set near = live & lanes_below(least, 0); near; near &= live) {
    const lane_set one = near & -near;
    run->likely = task->roots[index[__builtin_ctz(near)] & INDEX_MASK];
    run->has_likely = task->roots_apart;
    const lane_set tried = task->roots_apart ? near : one;
    live = (live & ~tried) | end_at_likely_root(run, first, tried, &z);
    near &= ~one;
  }
  return live;
}

VEC_INLINE lane_set end_at_roots(struct run *run, int first, lane_set live) {
  const struct kernel_task *task = run->task;
  num z;
  load_block(&z, run->front, first);
  if (run->has_likely) live = end_at_likely_root(run, first, live, &z);
  if (!live || !task->test_all_roots) return live;
  /* The real parts alone show that most blocks are near no root. */
  vec least[VECTORS];
  EACH_VECTOR (v) least[v] = vec_of(INFINITY);
  for (int i = 0; i < task->abscissa_count; i++)
    EACH_VECTOR (v) least[v] = vec_min(vec_abs(z.re[v] - task->abscissas[i]), least[v]);
  return live & lanes_below(least, task->widest_landing) ? end_at_nearest_roots(run, first, live)
                                                         : live;
}

/* The lanes that are on their way in to the likely root: their small steps are no news. */
VEC_INLINE lane_set approaching_lanes(const struct run *run, const num *z) {
  vec norms[VECTORS];
  squared_distances(norms, z, &run->likely);
  return lanes_below(norms, run->likely.own_squared) &
         ~lanes_below(norms, run->likely.tolerance_squared * (1 + 0x1p-20));
}
