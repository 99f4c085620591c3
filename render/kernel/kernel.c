/* The orbits of a batch advance together, one step a pass. After each pass those that have ended
 * are squeezed out, so the lanes stay full however the lengths of the orbits differ. */
#include "core/limits.h"
#include "render/kernel/guarded.h"
#include "render/kernel/verdict.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum { ROOM = BATCH + BLOCK, INDEX_MASK = 1023, ENDED = -1 };
_Static_assert((int)MAX_DEGREE <= INDEX_MASK + 1,
               "a root's index must fit in a distance's low bits");

struct front {
  /* The orbits that are still running. `id` is the place in the batch, or ENDED. */
  _Alignas(64) double re[ROOM], im[ROOM], pace[ROOM], id[ROOM];
  double complex anchor[BATCH]; /* by id: an earlier iterate, to notice cycles */
  num work[];
};

struct run {
  struct batch *batch;
  const struct kernel_task *task;
  struct finder *finder;
  struct front *front;
  int count, pass, last_root;
  bool some_ended;
};

static size_t room_size(const struct kernel_task *task) {
  return sizeof(struct front) + task->scheme->work_count * sizeof(num);
}

VEC_INLINE void end_orbit(const struct run *run, int place, int root, int more_steps) {
  const struct outcomes *ends = &run->batch->ends;
  const int id = (int)run->front->id[place];
  const int steps = ends->steps[id] + run->pass + more_steps;
  const bool in_time = steps <= run->task->max_steps || root < OUTCOME_UNDEFINED;
  ends->root[id] = in_time ? root : OUTCOME_LIMIT;
  ends->steps[id] = in_time ? steps : run->task->max_steps;
  ends->pace[id] = (float)run->front->pace[place];
}

/* Fills the last block with copies of a live orbit, so that it meets no special values. */
static void pad(const struct run *run) {
  struct front *front = run->front;
  for (int i = run->count; i % BLOCK; i++) {
    front->re[i] = front->re[0];
    front->im[i] = front->im[0];
    front->pace[i] = 0;
    front->id[i] = ENDED;
  }
}

/* |z - root|^2 - tolerance^2, with the root's index in its lowest bits. */
VEC_INLINE vec excess(const struct kernel_root *roots, int index, vec re, vec im) {
  const vec x = re - roots[index].at.re, y = im - roots[index].at.im;
  const vec over = vec_fma(x, x, vec_fma(y, y, vec_of(-roots[index].tolerance_squared)));
  return (vec)(((vec_bits)over & ~(uint64_t)INDEX_MASK) | (uint64_t)index);
}

VEC_INLINE lane_set negative_lanes(const vec *values) {
  lane_set lanes = 0;
  EACH_VECTOR (v) lanes |= vec_less(values[v], vec_of(0)) << v * LANES;
  return lanes;
}

/* end_orbit for several lanes at one root, with what they share taken out of the loop. */
VEC_INLINE void end_at_root(const struct run *run, int first, lane_set lanes, int root) {
  const struct outcomes ends = run->batch->ends;
  const double *ids = run->front->id + first, *paces = run->front->pace + first;
  const int pass = run->pass, most = run->task->max_steps;
  for (; lanes; lanes &= lanes - 1) {
    const int lane = __builtin_ctz(lanes);
    const long id = (long)ids[lane];
    const int steps = ends.steps[id] + pass;
    ends.root[id] = steps <= most ? root : OUTCOME_LIMIT;
    ends.steps[id] = min_int(steps, most);
    ends.pace[id] = (float)paces[lane];
  }
}

/* Ends the orbits of a block that are within tolerance of a root, and returns the other lanes.
 * Neighbours mostly share their root, so the last one met is tried first; and the real parts alone
 * show that most of the rest are near none. */
VEC_INLINE lane_set end_at_roots(struct run *run, int first, lane_set live) {
  const struct kernel_task *task = run->task;
  vec re[VECTORS], im[VECTORS], least[VECTORS];
  EACH_VECTOR (v) {
    re[v] = vec_load(run->front->re + first + v * LANES);
    im[v] = vec_load(run->front->im + first + v * LANES);
  }
  if (task->tolerances_apart) {
    EACH_VECTOR (v) least[v] = excess(task->roots, run->last_root, re[v], im[v]);
    const lane_set arrived = live & negative_lanes(least);
    end_at_root(run, first, arrived, run->last_root);
    live &= ~arrived;
    if (!live) return 0;
  }
  EACH_VECTOR (v) least[v] = vec_of(INFINITY);
  for (int i = 0; i < task->abscissa_count; i++)
    EACH_VECTOR (v) least[v] = vec_min(vec_abs(re[v] - task->abscissas[i]), least[v]);
  EACH_VECTOR (v) least[v] -= task->widest_tolerance;
  if (!(live & negative_lanes(least))) return live;

  EACH_VECTOR (v) least[v] = vec_of(1);
  for (int i = 0; i < task->root_count; i++)
    EACH_VECTOR (v) least[v] = vec_min(excess(task->roots, i, re[v], im[v]), least[v]);
  const lane_set arrived = live & negative_lanes(least);
  uint64_t index[BLOCK];
  memcpy(index, least, sizeof index);
  for (lane_set rest = arrived; rest; rest &= rest - 1) {
    run->last_root = (int)(index[__builtin_ctz(rest)] & INDEX_MASK);
    end_orbit(run, first + __builtin_ctz(rest), run->last_root, 0);
  }
  return live & ~arrived;
}

VEC_INLINE lane_set lanes_from(const struct run *run, int first) {
  return (lane_set)((1ULL << min_int(BLOCK, run->count - first)) - 1);
}

VEC_INLINE lane_set live_lanes(const struct front *front, int first) {
  lane_set live = 0;
  EACH_VECTOR (v)
    live |= vec_less(vec_of(ENDED), vec_load(front->id + first + v * LANES)) << v * LANES;
  return live;
}

static void retire(struct run *run, bool test_roots) {
  if (!test_roots && !run->some_ended) return;
  struct front *front = run->front;
  double *const columns[] = {front->re, front->im, front->pace, front->id};
  int kept = 0;
  for (int first = 0; first < run->count; first += BLOCK) {
    lane_set live = run->some_ended ? live_lanes(front, first) : lanes_from(run, first);
    if (test_roots) live = end_at_roots(run, first, live);
    if (kept == first && __builtin_popcount(live) == BLOCK) {
      kept += BLOCK;
      continue;
    }
    for (int at = first; live; at += LANES, live >>= LANES) {
      const unsigned keep = live & ALL_LANES;
#pragma GCC unroll 4
      for (int i = 0; i < COUNT_OF(columns); i++)
        vec_store(columns[i] + kept, vec_pack(vec_load(columns[i] + at), keep));
      kept += __builtin_popcount(keep);
    }
  }
  run->count = kept;
  run->some_ended = false;
  pad(run);
}

static double complex complex_of(struct point z) { return CMPLX(z.re, z.im); }

static void drop(struct run *run, int place, int root, int more_steps) {
  end_orbit(run, place, root, more_steps);
  run->front->id[place] = ENDED;
  run->some_ended = true;
}

static void newton_distances(num *distances, const struct run *run, const num *z) {
  const struct kernel_task *task = run->task;
  const struct machine machine = {task->scheme, task->constants, run->front->work, false};
  num *c = machine_coefficients(&machine);
  machine_expand(c, 2, &machine, z, NULL);
  num_div(distances, c, c + 1);
  for (int lane = 0; lane < BLOCK; lane++)
    if (complex_of(num_lane(c, lane)) == 0) num_set_lane(distances, lane, (struct point){0, 0});
}

/* Hands the lanes where something happened to verdict.c, one at a time. */
static void judge(struct run *run, int first, const num *z, struct steps *steps, lane_set events) {
  const struct kernel_task *task = run->task;
  struct front *front = run->front;
  lane_set overflowed = events & num_not_finite(&steps->step);
  if (task->guard == GUARD_RANGE && overflowed) {
    steps->doubted = overflowed;
    second_opinions(steps, task, z, front->work);
  }
  double errors[BLOCK];
  memcpy(errors, steps->error, sizeof errors);
  num distances;
  bool have_distances = false;
  for (; events; events &= events - 1) {
    const int lane = __builtin_ctz(events), place = first + lane, id = (int)front->id[place];
    const bool doubted = task->guard == GUARD_DIGITS && (steps->doubted >> lane & 1);
    struct event event = {.z = complex_of(num_lane(z, lane)),
                          .step = complex_of(num_lane(&steps->step, lane)),
                          .error = doubted ? errors[lane] : 0,
                          .moved = run->pass > 0};
    if (verdict_needs_search(&event, task, run->finder)) {
      if (!have_distances) newton_distances(&distances, run, z);
      have_distances = true;
      verdict_search(&event, task, run->finder, complex_of(num_lane(&distances, lane)));
    }
    const struct verdict verdict = verdict_of(&event, task);
    if (verdict.outcome == OUTCOME_OVERFLOW) front->pace[place] = verdict.log2_radius;
    if (verdict.outcome != OUTCOME_RUNNING) {
      drop(run, place, verdict.outcome, verdict.steps);
      continue;
    }
    front->re[place] = creal(verdict.next);
    front->im[place] = cimag(verdict.next);
    if (!verdict.steps) continue;
    int *taken = run->batch->ends.steps + id;
    *taken = min_int(*taken + verdict.steps, task->max_steps);
    front->pace[place] += verdict.steps * task->pace_top;
    if (run->batch->gauges) run->batch->gauges[id].spread *= verdict.shrink;
  }
}

/* The map's derivative, for the distance estimate alone, from a second point close by. */
static void update_gauges(const struct run *run, int first, const num *z, const num *step,
                          lane_set live) {
  num near;
  struct steps other;
  EACH_VECTOR (v) {
    const vec length =
        vec_size(z->re[v], z->im[v]) +
        vec_min(vec_size(step->re[v], step->im[v]), vec_of(run->task->pace_scale) * 0x1p-10);
    num_put(&near, v, z->re[v] + length * 0x1p-30, z->im[v]);
  }
  guarded_step(&other, run->task, &near, live, run->front->work);
  for (; live; live &= live - 1) {
    const int lane = __builtin_ctz(live);
    const struct point at = num_lane(z, lane), own = num_lane(step, lane);
    const double offset = num_lane(&near, lane).re - at.re;
    const double complex change = complex_of(num_lane(&other.step, lane)) - complex_of(own);
    gauge_update(run->batch->gauges + (int)run->front->id[first + lane],
                 modulus(complex_of(own)) / run->task->pace_scale, modulus(1 + change / offset));
  }
}

static void advance(struct run *run) {
  const struct kernel_task *task = run->task;
  struct front *front = run->front;
  const double far = fmin(4 * task->far_radius, 1e150), top = task->pace_top;
  const double per_scale = 1 / (task->pace_scale * task->pace_scale);
  const vec far_squared = vec_of(far * far),
            trigger_squared = vec_of(task->trigger * task->trigger);
  const bool watch_small = !task->test_all_roots;
  for (int first = 0; first < run->count; first += BLOCK) {
    const lane_set live = lanes_from(run, first);
    num z;
    struct steps steps;
    EACH_VECTOR (v)
      num_put(&z, v, vec_load(front->re + first + v * LANES),
              vec_load(front->im + first + v * LANES));
    guarded_step(&steps, task, &z, live, front->work);
    if (steps.first_doubted) run->batch->doubted += __builtin_popcount(steps.first_doubted);
    lane_set calm = 0;
    EACH_VECTOR (v) {
      const int at = first + v * LANES;
      const vec re = z.re[v] + steps.step.re[v], im = z.im[v] + steps.step.im[v];
      const vec size = vec_norm(steps.step.re[v], steps.step.im[v]), norm = vec_norm(re, im);
      unsigned lanes = vec_less(norm, far_squared);
      if (watch_small)
        lanes &= vec_less(vec_fma(norm, vec_of(RESTING * RESTING), trigger_squared), size);
      calm |= lanes << v * LANES;
      vec_store(front->re + at, re);
      vec_store(front->im + at, im);
      const vec_single root = vec_single_sqrt(vec_single_sqrt(vec_narrow(size * per_scale)));
      const vec gain = vec_max(top - vec_widen(1 / (1 + root)), vec_of(0));
      vec_store(front->pace + at, vec_load(front->pace + at) + gain);
    }
    if (run->batch->gauges) update_gauges(run, first, &z, &steps.step, live);
    const lane_set events = live & (~calm | steps.doubted);
    if (events) judge(run, first, &z, &steps, events);
  }
  run->batch->steps += run->count;
}

/* Ends the orbits that have come back to their anchor, or are out of steps. */
static void review(struct run *run, bool last) {
  struct front *front = run->front;
  for (int place = 0; place < run->count; place++) {
    const int id = (int)front->id[place];
    const double complex z = CMPLX(front->re[place], front->im[place]);
    const bool spent = last || run->batch->ends.steps[id] + run->pass > run->task->max_steps;
    const bool repeats =
        run->pass > FIRST_ANCHOR && verdict_repeats(z, front->anchor[id], run->task);
    if (spent || repeats) {
      const int outcome = verdict_without_root(z, repeats, run->task);
      drop(run, place, outcome,
           spent ? run->task->max_steps - run->batch->ends.steps[id] - run->pass : 0);
    }
    if (is_anchor_step(run->pass)) front->anchor[id] = z;
  }
  retire(run, false);
}

/* Places the starts, and tells whether any can be within tolerance of a root already. */
static bool load(struct run *run) {
  const struct batch *batch = run->batch;
  struct front *front = run->front;
  for (int i = 0; i < batch->count; i++) {
    front->re[i] = batch->origin.re + batch->spacing * batch->x[i];
    front->im[i] = batch->origin.im + batch->spacing * batch->y[i];
    front->pace[i] = batch->ends.pace[i];
    front->id[i] = i;
  }
  pad(run);
  vec low = vec_of(INFINITY), high = -low;
  for (int i = 0; i < batch->count; i += LANES) {
    low = vec_min(vec_load(front->im + i), low);
    high = vec_max(vec_load(front->im + i), high);
  }
  for (int i = 0; i < run->task->root_count; i++) {
    const struct kernel_root *root = run->task->roots + i;
    const double reach = 2 * sqrt(root->tolerance_squared);
    if (vec_less(vec_of(root->at.im + reach), low) != ALL_LANES &&
        vec_less(high, vec_of(root->at.im - reach)) != ALL_LANES)
      return true;
  }
  return false;
}

static void run_batch(struct batch *batch, const struct kernel_task *task, struct finder *finder,
                      void *room) {
#ifdef __SSE2__
  const unsigned control = _mm_getcsr();
  _mm_setcsr(control | _MM_FLUSH_ZERO_ON); /* subnormal numbers are a hundred times slower */
#endif
  struct run run = {batch, task, finder, room, .count = batch->count};
  bool near_roots = load(&run);
  /* Where a small step gives a root away, the last iterate needs one more step to be judged. */
  const int last_pass = task->max_steps + (!task->test_all_roots && !task->stop_on_step);
  for (;; run.pass++, near_roots = true) {
    retire(&run, task->test_all_roots && near_roots);
    if (run.pass == last_pass || is_review_step(run.pass)) review(&run, run.pass == last_pass);
    if (!run.count) break;
    advance(&run);
  }
#ifdef __SSE2__
  _mm_setcsr(control);
#endif
}

extern const struct kernel KERNEL_SYMBOL;
const struct kernel KERNEL_SYMBOL = {KERNEL_NAME, room_size, run_batch};
