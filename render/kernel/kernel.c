/* The orbits of a batch advance together, one step a pass. After each pass those that have ended
 * are squeezed out, so the lanes stay full however the lengths of the orbits differ. */
#include "render/kernel/arrivals.h"
#include "render/kernel/guarded.h"
#include "render/kernel/verdict.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

static size_t room_size(const struct kernel_task *task) {
  return sizeof(struct front) + task->scheme->work_count * sizeof(num);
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

/* f/f'; or infinity where the multiplicity 1/(1 - f f''/f'^2) is not positive, as at a singularity.
 */
static void newton_distances(num *distances, const struct run *run, const num *z) {
  const struct kernel_task *task = run->task;
  const struct machine machine = {task->scheme, task->constants, run->front->work, false};
  num bend, *c = machine_coefficients(&machine);
  machine_expand(c, 3, &machine, z, NULL);
  num_div(distances, c, c + 1);
  num_div(&bend, c + 2, c + 1);
  num_mul(&bend, &bend, distances);
  for (int lane = 0; lane < BLOCK; lane++) {
    const double complex inverse = 1 - 2 * complex_of(num_lane(&bend, lane));
    if (creal(inverse) < 0.1 * modulus(inverse) * modulus(inverse))
      num_set_lane(distances, lane, (struct point){INFINITY, 0});
    if (complex_of(num_lane(c, lane)) == 0) num_set_lane(distances, lane, (struct point){0, 0});
  }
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
    if (event.root && verdict_may_be_skipped(event.root, task)) {
      run->likely = kernel_root_of(event.root);
      run->has_likely = true;
    }
    if (verdict.outcome == OUTCOME_OVERFLOW || verdict.outcome == OUTCOME_ASTRAY)
      front->pace[place] = verdict.log2_radius;
    if (verdict.outcome != OUTCOME_RUNNING) {
      end_orbit(run, place, verdict.outcome, verdict.steps);
      continue;
    }
    front->re[place] = creal(verdict.next);
    front->im[place] = cimag(verdict.next);
    if (!verdict.steps) continue;
    int *taken = run->batch->ends.steps + id;
    *taken = min_int(*taken + verdict.steps, task->max_steps);
    front->pace[place] += verdict.steps;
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
  const double far = fmin(task->leap_radius, 1e150);
  const vec far_squared = vec_of(far * far),
            trigger_squared = vec_of(task->trigger * task->trigger);
  const bool watch_small = !task->test_all_roots;
  for (int first = 0; first < run->count; first += BLOCK) {
    const lane_set live = lanes_from(run, first);
    num z;
    struct steps steps;
    load_block(&z, front, first);
    guarded_step(&steps, task, &z, live, front->work);
    if (steps.first_doubted) run->batch->doubted += __builtin_popcount(steps.first_doubted);
    lane_set in_range = 0, moving = 0;
    EACH_VECTOR (v) {
      const int at = first + v * LANES;
      const vec re = z.re[v] + steps.step.re[v], im = z.im[v] + steps.step.im[v];
      const vec size = vec_norm(steps.step.re[v], steps.step.im[v]), norm = vec_norm(re, im);
      in_range |= vec_less(norm, far_squared) << v * LANES;
      if (watch_small)
        moving |= vec_less(vec_fma(norm, vec_of(RESTING * RESTING), trigger_squared), size)
                  << v * LANES;
      vec_store(front->re + at, re);
      vec_store(front->im + at, im);
      vec_store(front->stride + at, size);
    }
    if (run->batch->gauges) update_gauges(run, first, &z, &steps.step, live);
    lane_set small = watch_small ? live & ~moving : 0;
    if (small && run->has_likely) small &= ~approaching_lanes(run, &z);
    const lane_set events = small | (live & (~in_range | steps.doubted));
    if (events) judge(run, first, &z, &steps, events);
  }
  /* Apart from the steps, the long waits for its roots and quotients overlap. */
  for (int at = 0; at < run->count; at += LANES)
    vec_store(front->pace + at,
              vec_load(front->pace + at) + pace_gain(vec_load(front->stride + at), task));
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
      end_orbit(run, place, outcome,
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
    const double reach = 1.01 * sqrt(root->landing_squared);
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
    retire(&run, task->test_all_roots ? near_roots : run.has_likely);
    if (run.pass == last_pass || is_review_step(run.pass)) review(&run, run.pass == last_pass);
    if (!run.count) break;
    advance(&run);
  }
#ifdef __SSE2__
  _mm_setcsr(control);
#endif
}

extern const struct kernel KERNEL_SYMBOL(kernel);
const struct kernel KERNEL_SYMBOL(kernel) = {KERNEL_NAME, room_size, run_batch};
