/* What a job keeps of a call. The Python package's tests cover the commands that it wraps. */
#include "basins.h"
#include "tests/support/support.h"

TEST(data_and_json_are_the_commands) {
  basins_job *job = basins_new();
  basins_equation(job, "z^3-2z+2");
  basins_set(job, "size", "70x50");
  assert_int_equal(basins_run(job, "render", NULL, BASINS_DATA | BASINS_STATISTICS), BASINS_OK);
  const cJSON *wanted = command_json("--func z^3-2z+2 --size 70x50 --data d.npy");
  const cJSON *found = parse_json(basins_json(job));
  assert_memory_equal(basins_data(job, 0), read_data("d.npy").pixel, 70UL * 50 * 8);
  assert_true(cJSON_Compare(item(found, "roots"), item(wanted, "roots"), true));
  assert_near(number(found, "degree"), 3, 0);
  assert_null(basins_pixels(job, 0));
  assert_null(basins_data(job, 1));
  assert_int_equal(basins_run(job, "paint", NULL, 0), BASINS_BAD_INPUT);
  basins_free(job);
}

/* Cayley: Newton's method for z^2 - 1 takes each half plane to its root. */
TEST(a_callers_starts) {
  const double starts[][2] = {{-3, 7}, {1e-9, 1}, {1, 0}, {0, 0}, {NAN, 0}};
  int32_t data[5][2];
  basins_job *job = basins_new();
  basins_equation(job, "z^2-1");
  assert_int_equal(basins_trace(job, starts[0], 5, data[0]), BASINS_OK);
  assert_int_equal(basins_root_count(job), 2);
  assert_true(data[0][0] == 0 && data[1][0] == 1 && data[2][0] == 1 && data[2][1] == 0);
  assert_true(data[3][0] < 0 && data[4][0] == -4);
  basins_free(job);
}

static const char *color_of(const cJSON *picture, double complex root) {
  return string(picture, format("roots.%d.color", root_near(picture, root, 1e-9)));
}

/* At a fixed precision every orbit is followed in MPC, and so is counted. */
TEST(a_new_look_needs_no_iterating) {
  static const char *const LOOKS[][2] = {
      {"palette", "ember"}, {"shade", "flat"}, {"shade", "distance"}, {"strength", "0.5"}};
  basins_job *job = basins_new();
  basins_keep_model(job, 1);
  basins_equation(job, "z^3-1");
  basins_set(job, "size", "24");
  basins_set(job, "precision", "64");
  assert_int_equal(basins_run(job, "render", NULL, BASINS_PIXELS), BASINS_OK);
  assert_true(number(parse_json(basins_json(job)), "mpc_samples") > 24 * 24);
  const char *words = "";
  for (int i = 0; i < COUNT_OF(LOOKS); i++) {
    basins_set(job, LOOKS[i][0], LOOKS[i][1]);
    assert_int_equal(basins_run(job, "render", NULL, BASINS_PIXELS), BASINS_OK);
    assert_near(number(parse_json(basins_json(job)), "mpc_samples"), 0, 0);
    basins("z^3-1 --size 24 --precision 64 %s -o a.png",
           words = format("%s --%s %s", words, LOOKS[i][0], LOOKS[i][1]));
    assert_memory_equal(basins_pixels(job, 0), read_image("a.png").pixel, 4UL * 24 * 24);
  }
  basins_set(job, "shade", "trap");
  assert_int_equal(basins_run(job, "render", NULL, BASINS_PIXELS), BASINS_OK);
  assert_true(number(parse_json(basins_json(job)), "mpc_samples") > 24 * 24);
  for (int i = 0; i < 2; i++) { /* the outcomes with a trap's marks serve both */
    basins_set(job, "shade", i ? "trap" : "flat");
    basins_set(job, "strength", NULL);
    assert_int_equal(basins_run(job, "render", NULL, BASINS_PIXELS), BASINS_OK);
    assert_true(number(parse_json(basins_json(job)), "mpc_samples") < 24 * 24);
    basins("z^3-1 --size 24 --precision 64 --palette ember --shade %s -o a.png",
           i ? "trap" : "flat");
    assert_memory_equal(basins_pixels(job, 0), read_image("a.png").pixel, 4UL * 24 * 24);
  }
  basins_free(job);
}

TEST(a_kept_model_holds_its_colours_until_the_equation_changes) {
  basins_job *job = basins_new();
  basins_keep_model(job, 1);
  basins_equation(job, "sin(z)");
  basins_set(job, "size", "40");
  basins_set(job, "span", "8");
  assert_int_equal(basins_run(job, "render", NULL, 0), BASINS_OK);
  const cJSON *first = parse_json(basins_json(job));
  basins_set(job, "center", "3");
  assert_int_equal(basins_run(job, "render", NULL, 0), BASINS_OK);
  const cJSON *moved = parse_json(basins_json(job));
  assert_near(number(moved, "center"), 3, 0);
  assert_string_equal(color_of(moved, M_PI), color_of(first, M_PI));
  basins_equation(job, "z^2-9");
  assert_int_equal(basins_run(job, "render", NULL, 0), BASINS_OK);
  assert_int_equal(basins_root_count(job), 2);
  basins_free(job);
}

static int cancel(double done, void *context) {
  (void)done, (void)context;
  return 1;
}

TEST(an_orbit_can_be_cancelled) {
  basins_job *job = basins_new();
  basins_equation(job, "sin(exp(z))-0.3");
  basins_set(job, "digits", "30000");
  basins_on_progress(job, cancel, NULL);
  assert_int_equal(basins_solve(job, "-1"), BASINS_CANCELLED);
  basins_free(job);
}

RUN_TESTS(T(a_new_look_needs_no_iterating), T(data_and_json_are_the_commands), T(a_callers_starts),
          T(a_kept_model_holds_its_colours_until_the_equation_changes),
          T(an_orbit_can_be_cancelled))
