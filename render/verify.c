#include "render/verify.h"

#include "core/random.h"
#include "render/tracer.h"

/* Pixels are drawn without repeats, by a stride that has no factor in common with their number. */
static uint64_t choose_stride(uint64_t pixels) {
  for (uint64_t stride = (uint64_t)((double)pixels * 0.6180339887) + 1;; stride++) {
    uint64_t a = stride, b = pixels;
    while (b) {
      const uint64_t remainder = a % b;
      a = b, b = remainder;
    }
    if (a == 1) return stride;
  }
}

bool verify(struct verification *result, const struct plan *plan, int count, struct error *error) {
  const struct view *view = &plan->view;
  const uint64_t pixels = (uint64_t)view->width * view->height, stride = choose_stride(pixels);
  const long needed = precise_bits(&plan->course, plan->depth);
  const long bits = (needed > plan_precision(plan) ? needed : plan_precision(plan)) + 128;
  int other_root = 0, other_steps = 0, failures = 0;
  if ((uint64_t)count > pixels) count = (int)pixels;
#pragma omp parallel reduction(+ : other_root, other_steps, failures)
  {
    struct tracer *tracer = tracer_new(plan);
    struct precise precise;
    precise_init(&precise, &plan->course, tracer ? &tracer->finder : NULL, bits, false,
                 big_log2(view->pixel) - 64);
    BIG_LOCAL(start, precise_start_bits(&precise));
    failures += !tracer;
#pragma omp for schedule(dynamic)
    for (int i = 0; i < count; i++) {
      if (!tracer) continue;
      const uint64_t pixel = (random_mix(1) % pixels + i * stride) % pixels;
      const double x = view_x(view, (int)(pixel % view->width)),
                   y = view_y(view, (int)(pixel / view->width));
      int32_t root = 0, steps = 0;
      float pace = 0;
      tracer_trace((struct outcomes){&root, &steps, &pace, NULL}, tracer, &x, &y, 1);
      struct orbit orbit;
      view_point(start, view, x, y);
      orbit_init(&orbit, &precise, start);
      while (orbit_advance(&orbit, &precise)) continue;
      other_root += root != orbit.outcome && (root >= 0 || orbit.outcome >= 0);
      other_steps += root >= 0 && root == orbit.outcome && steps != orbit.steps;
      orbit_clear(&orbit);
    }
    precise_clear(&precise);
    tracer_free(tracer);
  }
  *result = (struct verification){count, bits + 64, other_root, other_steps};
  return !failures || fail(error, "out of memory");
}
