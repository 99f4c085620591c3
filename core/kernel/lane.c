#include "core/kernel/lane.h"

enum {
  NOISE_MARGIN = 8,    /* a root this much further than Newton's step shows that f was only noise */
  HARMLESS_SHARE = 16, /* an error of 1/16 of the tolerance seldom changes the count of steps */
};

static bool is_finite(double complex z) { return isfinite(creal(z)) && isfinite(cimag(z)); }

static double trigger_at(double complex z, const struct kernel_task *task) {
  return task->model->trigger + RESTING_STEP * (fabs(creal(z)) + fabs(cimag(z)));
}

bool lane_needs_search(struct lane *lane, const struct kernel_task *task, struct finder *finder) {
  const bool small = !(modulus(lane->step) > trigger_at(lane->z, task)) || !is_finite(lane->step);
  if (!small && lane->error == 0) return false;
  const struct iteration *iteration = task->model->iteration;
  if (iteration_roots_move(iteration)) return small;
  if (iteration->catalog->complete && !iteration->catalog->count) return false;
  lane->root = finder_known(finder, lane->z);
  /* Under a guard, a step that is not finite is left to the next number type. */
  return !lane->root && small && (is_finite(lane->step) || task->arithmetic.guard == GUARD_NONE);
}

void lane_search(struct lane *lane, const struct kernel_task *task, struct finder *finder,
                 double complex newton, double complex bend) {
  if (iteration_roots_move(task->model->iteration)) {
    lane->at_moving_root = ending_is_at_moving_root(task->rules, kernel_log2(task, lane->z),
                                                    kernel_log2(task, newton), bend);
    return;
  }
  const double trigger = trigger_at(lane->z, task);
  if (!ending_may_be_near_root(modulus(newton) / trigger, bend)) return;
  BIG_LOCAL(z, 2L * PRECISION_DOUBLE);
  BIG_LOCAL(move, PRECISION_DOUBLE);
  big_set_double(z, lane->z);
  const double gap = modulus(newton);
  double *noise = task->noise_radius;
  if (finder_explains(finder, z, log2(noise ? fmax(gap, *noise) : gap))) return;
  big_set_double(move, newton); /* a step in doubles saves one in MPC */
  big_sub(z, z, move);
  lane->root = finder_locate(finder, z, log2(trigger) + SEARCH_BITS);
  if (!noise || !lane->root) return;
  const double true_gap = modulus(lane->z - lane->root->at);
  if (true_gap > NOISE_MARGIN * lane->root->root.multiplicity * gap)
    *noise = fmax(*noise, true_gap);
}

/* The orbit goes on: by its step and then, if that ends far enough out, by a leap. */
static struct lane_result running(const struct lane *lane, const struct kernel_task *task) {
  const struct kernel_far_field *far = &task->model->far;
  struct lane_result result = {OUTCOME_RUNNING, .next = lane->z + lane->step};
  if (!(modulus(result.next) > far->leap_radius)) return result;
  const long steps =
      far_field_steps(&task->model->iteration->far, log2(modulus(result.next)), log2(far->radius));
  result.steps = min_int((int)steps, task->rules->max_steps - lane->steps - 1);
  const double complex factor = cexp(result.steps * far->log_ratio);
  result.next = far->mean + (result.next - far->mean) * factor;
  result.shrink = modulus(factor);
  return result;
}

struct lane_result lane_arrival(const struct lane *lane, const struct kernel_task *task) {
  const struct known_root *root = lane->root;
  if (!root) return (struct lane_result){lane->at_moving_root ? MOVING_ROOT : OUTCOME_RUNNING};
  const enum stop_rule stop = task->model->iteration->problem->stop;
  const double complex offset = lane->z - root->at;
  const double complex next = is_finite(lane->z + lane->step) ? lane->z + lane->step : lane->z;
  const struct approach approach = {modulus(offset) * root_stretch(root, offset),
                                    modulus(next - lane->z), modulus(next - root->at),
                                    root->tolerance, root->capture};
  if (ending_is_at_root(stop, &approach)) return (struct lane_result){root->id};
  if (ending_steps_to_root(stop, &approach)) return (struct lane_result){root->id, 1};
  return (struct lane_result){OUTCOME_RUNNING};
}

/* Some methods divide noise by noise at a root, and unchecked would leap from it unnoticed. */
static bool arrival_needs_check(const struct lane *lane, const struct kernel_task *task) {
  const double most = task->arithmetic.most_arrival_error * trigger_at(lane->z, task);
  return most > 0 && !task->model->roots.test_all && is_finite(lane->step) && lane->error != 0 &&
         (lane->error > most || modulus(lane->step) > trigger_at(lane->z, task));
}

struct lane_result lane_classify(const struct lane *lane, const struct kernel_task *task) {
  const struct iteration *iteration = task->model->iteration;
  const struct known_root *root = lane->root;
  const bool finite = is_finite(lane->z + lane->step),
             obeyed = task->arithmetic.guard == GUARD_NONE;
  struct lane_result result = lane_arrival(lane, task);
  if (result.outcome != OUTCOME_RUNNING)
    return arrival_needs_check(lane, task) ? (struct lane_result){OUTCOME_LOST} : result;
  const bool trusted =
      lane->error == 0 || (root && modulus(lane->z - root->at) < root->isolation * OWN_SHARE &&
                           lane->error < root->tolerance / HARMLESS_SHARE);
  if (iteration_has_basins(iteration)) {
    const bool far_out = finite && trusted && modulus(lane->z) > task->escape;
    result.outcome = ending_of_capture(&result.smooth_count, task->rules, lane->steps, lane->z,
                                       far_out ? kernel_log2(task, lane->z) : NAN,
                                       far_out ? kernel_log2(task, lane->z + lane->step) : NAN);
    if (result.outcome != OUTCOME_RUNNING) return result;
  }
  /* A zero step away from any known root may only mean that f was rounded to zero. */
  const bool vanished = lane->step == 0 && !root && !iteration->catalog->complete;
  if (obeyed && (vanished || !finite)) {
    const bool far_out = ending_is_beyond_horizon(task->rules, kernel_log2(task, lane->z));
    return (struct lane_result){vanished || far_out ? OUTCOME_UNDECIDED : OUTCOME_UNDEFINED};
  }
  if (finite && !trusted)
    return (struct lane_result){ending_of_loss(task->rules, kernel_log2(task, lane->z))};
  if (vanished || !finite || modulus(lane->z + lane->step) > kernel_furthest(task))
    return (struct lane_result){OUTCOME_NEEDS_RANGE, .next = lane->z};
  return running(lane, task);
}
