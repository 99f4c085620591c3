#include "render/plan/probe.h"

#include "core/base/stage.h"
#include "core/kernel/compile.h"
#include "core/orbit/pixel.h"
#include "render/plan/patches.h"
#include "render/plan/tracer.h"

enum {
  SAMPLES = BATCH,
  MP_SAMPLES = 48,  /* few, as each costs half as much as the whole sample does in doubles */
  STRICTNESS = 64,  /* a form runs unchecked only if it passes a check this much stricter */
  BELOW_PIXEL = 64, /* a step's error moves the start by about as much, so it must be this small */
  /* One start in so many may lie on a boundary, where no arithmetic is right. */
  TOLERATED_LOSS = 200,
};

struct trial {
  struct plan *plan;
  struct tracer *tracer;
  double x[SAMPLES], y[SAMPLES];
};

static void place_samples(struct trial *trial) {
  const struct view *view = &trial->plan->view;
  for (int i = 0; i < SAMPLES; i++) {
    trial->x[i] = creal(lattice_point(i)) * (view->width - view->nodes);
    trial->y[i] = cimag(lattice_point(i)) * (view->height - view->nodes);
  }
  projection_apply(trial->x, trial->y, SAMPLES, &view->projection);
}

/* Returns the share of steps on which the first form was doubted. */
static double run(struct trial *trial, const struct arithmetic *arithmetic) {
  struct kernel_task task = trial->plan->task;
  task.arithmetic = *arithmetic;
  return trace_in_doubles(trial->plan->sample, trial->tracer, &task, trial->x, trial->y, SAMPLES);
}

static int count_outcome(const struct plan *plan, int outcome) {
  int count = 0;
  for (int i = 0; i < SAMPLES; i++) count += plan->sample.root[i] == outcome;
  return count;
}

static int count_lost(const struct plan *plan) {
  return count_outcome(plan, OUTCOME_LOST) + count_outcome(plan, OUTCOME_LOST_FAR_OUT);
}

/* A step's error must be small beside a pixel, and below a sixteenth of the tolerance. It must also
 * be below a millionth of the step, which keeps the shading's count free of noise. Rounding z
 * itself is no fault of the step, so 2^11 roundings of it are allowed, unless the tolerance is
 * finer. */
static const double MOST_OF_STEP = 1e-6, MOST_OF_POINT = 0x1p-42;
/* Doubles that were asked for are only said to fail if they miss by this many times more. */
enum { LENIENCE = 1000 };

static struct allowed_error allowed_error(const struct plan *plan) {
  const struct iteration *iteration = plan->rules.iteration;
  const double unit = (double)iteration->program.unit;
  const double spacing = plan->zoom.count ? plan->zoom.least_spacing : exp2(-plan->depth);
  const double pixel = plan->zoom.count ? spacing * plan->task.smoothing_scale
                                        : exp2(big_log2(plan->view.pixel) - unit);
  return (struct allowed_error){fmin(MOST_OF_STEP, spacing / BELOW_PIXEL),
                                fmin(MOST_OF_POINT, exp2(-iteration->resolution - 2)),
                                fmin(pixel / BELOW_PIXEL, exp2(iteration->log2_finest - unit - 4))};
}

/* In complex products, as counted from the code of each form. */
static double form_cost(const struct kernel_model *model, enum form form) {
  if (form == FORM_OWN) return step_program_cost(model->program);
  const double order = model->program->method->order, roots = model->roots.count,
               degree = model->program->equation->polynomial->degree;
  return form == FORM_FACTORED ? 4 * roots + degree * order
                               : roots * (8 + 1.2 * log2(order)) + 4 * (degree - roots);
}

/* A check is a second step, except that the partial fractions give their error almost free. */
static double checked_cost(const struct kernel_model *model, enum form form) {
  return form_cost(model, form) * (form == FORM_FRACTIONS ? 1.05 : 2);
}

/* The forms that may be used, cheapest first. Only the recurrence can be computed from the roots.
 */
static int list_forms(enum form *forms, const struct kernel_model *model) {
  const bool from_roots = model->iteration->catalog->complete && model->roots.count &&
                          model->program->method->kind == METHOD_PROPOSED;
  int count = 0;
  for (enum form form = model->constants_in_range ? FORM_OWN : FORM_FACTORED;
       form < (from_roots ? FORM_COUNT : FORM_FACTORED); form++) {
    int at = count++;
    for (; at && form_cost(model, forms[at - 1]) > form_cost(model, form); at--)
      forms[at] = forms[at - 1];
    forms[at] = form;
  }
  return count;
}

static void lead_with(struct arithmetic *arithmetic, int index) {
  const struct kernel_form form = arithmetic->forms[index];
  memmove(arithmetic->forms + 1, arithmetic->forms, index * sizeof form);
  arithmetic->forms[0] = form;
}

static struct arithmetic strict_form(const struct plan *plan, int index) {
  struct arithmetic strict = plan->task.arithmetic;
  lead_with(&strict, index);
  strict.guard = GUARD_DIGITS;
  strict.allowed.of_step /= STRICTNESS;
  strict.allowed.floor /= STRICTNESS;
  strict.most_arrival_error = 1.0 / STRICTNESS;
  return strict;
}

static void narrow_zone(struct trial *trial) {
  struct plan *plan = trial->plan;
  struct arithmetic strict = strict_form(plan, 0);
  strict.zone = ZONE_ELSEWHERE;
  run(trial, &strict);
  if (!count_lost(plan)) plan->task.arithmetic.zone = ZONE_CLOSE;
}

/* Compiles that form of the plan's. Returns what a step costs with it first, and gives the guard
 * that it needs. */
static double try_form(enum guard *guard, struct trial *trial, int index) {
  struct plan *plan = trial->plan;
  struct kernel_model *model = &plan->model->doubles;
  struct kernel_form *form = plan->task.arithmetic.forms + index;
  *form = compile_form(model, form->form);
  const struct arithmetic strict = strict_form(plan, index);
  const double doubted = run(trial, &strict);
  /* With one form, a doubt that mattered has left its sample unsettled. */
  const bool sound = strict.form_count > 1 ? doubted == 0 : !count_lost(plan);
  *guard = sound ? GUARD_RANGE : GUARD_DIGITS;
  if (sound) return form_cost(model, form->form);
  /* One doubted lane sends its whole block to the second form. Neighbours tend to be doubted
   * together, so that costs about four times their share. */
  const double second = strict.form_count > 1 ? checked_cost(model, strict.forms[1].form) : 0;
  return checked_cost(model, form->form) + fmin(1, 4 * doubted) * second;
}

static void set_forms(struct plan *plan, const enum form *forms, int count, bool with_fractions) {
  struct kernel_model *model = &plan->model->doubles;
  struct arithmetic *arithmetic = &plan->task.arithmetic;
  arithmetic->form_count = 0;
  for (int i = 0; i < count; i++)
    if (forms[i] != FORM_FRACTIONS || (with_fractions && kernel_model_add_fractions(model)))
      arithmetic->forms[arithmetic->form_count++] =
          forms[i] == FORM_OWN ? compile_form(model, FORM_OWN) : (struct kernel_form){forms[i]};
}

static void choose_form(struct trial *trial) {
  struct plan *plan = trial->plan;
  struct arithmetic *arithmetic = &plan->task.arithmetic;
  enum form forms[FORM_COUNT];
  const int count = list_forms(forms, plan->task.model);
  if (!count) {
    plan->first_type = TYPE_DOUBLE_DOUBLE;
    return;
  }
  arithmetic->allowed = allowed_error(plan);
  /* The fractions take a while to prepare, and an easy picture has no use for them. */
  if (forms[0] != FORM_FRACTIONS) {
    set_forms(plan, forms, count, false);
    try_form(&arithmetic->guard, trial, 0);
    if (arithmetic->guard == GUARD_DIGITS && plan->task.model->program->memory_count)
      narrow_zone(trial);
    if (arithmetic->guard == GUARD_RANGE || count == 1) return;
  }
  set_forms(plan, forms, count, true);
  int best = 0;
  double least = INFINITY;
  for (int i = 0;
       i < arithmetic->form_count && form_cost(plan->task.model, arithmetic->forms[i].form) < least;
       i++) {
    enum guard guard = GUARD_DIGITS;
    const double cost = try_form(&guard, trial, i);
    if (cost < least) least = cost, best = i, arithmetic->guard = guard;
  }
  lead_with(arithmetic, best);
  if (arithmetic->forms[0].form == FORM_FRACTIONS) arithmetic->guard = GUARD_DIGITS;
}

/* Doubles that were asked for are obeyed, but a loose check tells whether they give another
 * picture. */
static bool doubles_fail(struct trial *trial) {
  const struct kernel_task *task = &trial->plan->task;
  struct arithmetic checked = task->arithmetic;
  checked.guard = GUARD_DIGITS;
  checked.allowed = (struct allowed_error){LENIENCE * MOST_OF_STEP, MOST_OF_POINT,
                                           task->smoothing_scale * MOST_OF_STEP};
  run(trial, &checked);
  return !task->model->constants_in_range || count_lost(trial->plan) > SAMPLES / TOLERATED_LOSS;
}

/* Whether so many of the sample's orbits, at this much work each in MPC, would take far longer than
 * all the rest of the picture, and yet change little of it. */
static bool is_too_dear(const struct plan *plan, int count, double work) {
  enum {
    MP_STEP = 2000,    /* in steps of doubles, with its check */
    MOST_TIMES = 2,    /* and anti-aliasing may triple it, since such pixels lie at edges */
    CHEAP_WORK = 4000, /* about a tenth of a second */
    LEAST_SHARE = 25,  /* more than one start in so many are worth any wait */
  };
  double steps = 0;
  for (int i = 0; i < SAMPLES; i++) steps += plan->sample.steps[i];
  return count * LEAST_SHARE <= SAMPLES && count * work * MP_STEP > MOST_TIMES * steps &&
         count * work * view_pixels(&plan->view) / SAMPLES > CHEAP_WORK;
}

/* A function's orbit that loses its digits is mostly on its way up a tower of exponentials, and a
 * stronger type takes far longer only to lose it too. So a type tries some of the sample's orbits
 * with this outcome, and is spared all such if that is in vain; unless they are few anyway. */
static bool is_hopeless(struct trial *trial, enum number_type type, int outcome) {
  enum { MOST_TRIED = 512, TINY_PICTURE = 1024 };
  static const struct {
    int few_samples, few_pixels, tried;
    double with_root; /* it is in vain if no more than this share reach a root, */
    double lost;      /* and this share are lost again */
  } TRIALS[] = {
      [TYPE_DOUBLE_DOUBLE] = {64, 4096, MOST_TRIED, 0, 0.25}, [TYPE_MPC] = {4, 256, 12, 0.6, 0}};
  const struct plan *plan = trial->plan;
  const bool by_arb = step_program_has_special(&plan->model->iteration.program);
  const int all = count_outcome(plan, outcome),
            tried = min_int(all, TRIALS[type].tried / (by_arb ? 3 : 1));
  const double pixels = view_pixels(&plan->view);
  /* Far out MPC all but never succeeds, so there only a tiny picture goes by without a trial. */
  const bool few =
      type == TYPE_MPC && outcome == OUTCOME_LOST_FAR_OUT
          ? pixels <= TINY_PICTURE
          : all <= TRIALS[type].few_samples || pixels * all / SAMPLES <= TRIALS[type].few_pixels;
  /* With Arb's steps no orbits are few: even those that the sample missed would take most of the
   * time. */
  if (by_arb && (type < TYPE_MPC || !all)) return type == TYPE_MPC && pixels > TINY_PICTURE;
  if (!all || (few && (type != TYPE_MPC || pixels <= TINY_PICTURE))) return false;
  double x[MOST_TRIED] = {0}, y[MOST_TRIED] = {0};
  int32_t roots[MOST_TRIED], steps[MOST_TRIED];
  float smooth_counts[MOST_TRIED];
  for (int i = 0, next = 0; next < tried; i++)
    if (plan->sample.root[i] == outcome)
      x[next] = trial->x[i], y[next] = trial->y[i], roots[next++] = outcome;
  trial->tracer->from_start.work = 0;
  trace_in(type, (struct outcomes){roots, steps, smooth_counts}, trial->tracer, x, y, tried);
  if (is_too_dear(plan, all, trial->tracer->from_start.work / tried)) return true;
  if (few && !by_arb) return false;
  int with_root = 0, lost = 0;
  for (int i = 0; i < tried; i++) with_root += roots[i] >= 0, lost += roots[i] <= OUTCOME_UNDECIDED;
  return with_root <= TRIALS[type].with_root * tried && lost >= TRIALS[type].lost * tried;
}

/* MPC is too slow for the whole sample. Where it is needed for most, the first few serve instead,
 * and tell how long the picture will take. */
static void follow_sample_in_mpc(struct trial *trial) {
  struct plan *plan = trial->plan;
  const int lost = plan->hopeless[TYPE_MPC][false] ? 0 : count_outcome(plan, OUTCOME_LOST);
  if (plan->first_type != TYPE_MPC &&
      lost + count_outcome(plan, OUTCOME_NEEDS_PRECISION) <= SAMPLES / 2)
    return;
  const double started = omp_get_wtime(), pixels = view_pixels(&plan->view);
  plan->sample_count = MP_SAMPLES;
  stage_begin("trying some starts");
  for (int i = 0; i < MP_SAMPLES; i++) {
    trace_in(TYPE_MPC, outcomes_from(plan->sample, i), trial->tracer, trial->x + i, trial->y + i,
             1);
    stage_advance((i + 1.0) / MP_SAMPLES);
    /* The first few also find a function's roots, which the picture need not do again. */
    if (plan->model->catalog.complete || i > MP_SAMPLES / 2)
      stage_forecast((omp_get_wtime() - started) / (i + 1) * pixels / omp_get_max_threads());
  }
}

/* Takes the sample up through the types, as the picture will go. */
static void follow_sample(struct trial *trial) {
  struct plan *plan = trial->plan;
  for (enum number_type type = plan->first_type; type < NUMBER_TYPE_COUNT; type++) {
    if (type > plan->first_type && type > TYPE_WIDE && !plan->model->iteration.tame) {
      plan->hopeless[type][false] = is_hopeless(trial, type, OUTCOME_LOST);
      plan->hopeless[type][true] = is_hopeless(trial, type, OUTCOME_LOST_FAR_OUT);
    }
    if (type < TYPE_MPC) trace_in(type, plan->sample, trial->tracer, trial->x, trial->y, SAMPLES);
  }
  follow_sample_in_mpc(trial);
}

void probe(struct plan *plan) {
  struct trial trial = {plan, tracer_new(plan)};
  plan->sample = outcomes_new(SAMPLES, plan_extras(plan));
  plan->sample_count = SAMPLES;
  memory_checked(plan->sample.root);
  place_samples(&trial);
  if (plan->first_type == TYPE_DOUBLE && !plan->zoom.count)
    patches_warm_up(&plan->task, trial.x, trial.y, SAMPLES,
                    creal(big_to_double(plan->view.pixel, 0)));
  if (plan->model->problem->doubles_asked)
    plan->doubles_fail = doubles_fail(&trial);
  else if (plan->first_type == TYPE_DOUBLE)
    choose_form(&trial);
  follow_sample(&trial);
  outcomes_name_basins(plan->sample, plan->sample_count, &plan->rules);
  tracer_free(trial.tracer);
}
