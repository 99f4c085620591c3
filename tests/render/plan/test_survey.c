/* --survey: one view in the colours of another. */
#include "basins.h"
#include "tests/support/support.h"

static const char *color_of(const cJSON *picture, double complex root) {
  return string(picture, format("roots.%d.color", root_near(picture, root, 1e-9)));
}

TEST(a_moved_view_keeps_the_colours_of_its_survey) {
  const cJSON *first = command_json("'sin(z)' --size 40 --center 0 --span 12");
  const cJSON *moved = command_json("'sin(z)' --size 40 --center 5 --span 7");
  const cJSON *held = command_json("'sin(z)' --size 40 --center 5 --span 7 --survey 0,12 -o a.png");
  assert_string_not_equal(color_of(moved, M_PI), color_of(first, M_PI));
  for (int k = 1; k <= 2; k++)
    assert_string_equal(color_of(held, k * M_PI), color_of(first, k * M_PI));
  assert_near(number(held, "center"), 5, 0);
  basins("--from a.png -o b.png");
  assert_true(same_pixels("a.png", "b.png"));
}

TEST(a_view_is_its_own_survey_and_a_survey_its_own_view) {
  static const char *const CASES[] = {"'z exp(z)-1'", "--map z^2-1", "'cos(z)-z' --iterations 2",
                                      "z^3-1"};
  for (int i = 0; i < COUNT_OF(CASES); i++) {
    basins("%s --size 60x40 --center 1+i --span 5 -o a.png", CASES[i]);
    basins("%s --size 60x40 --survey '1+i, 5' -o b.png", CASES[i]);
    assert_true(same_pixels("a.png", "b.png"));
  }
}

/* After no steps, the nearest root of sin z to a start x + iy is pi round(x / pi). */
TEST(the_nearest_root_is_found_far_from_the_survey) {
  const cJSON *picture = command_json(
      "'sin(z)' --iterations 0 --size 20x2 --center 100 --span 20 --survey 0,8 --data d.npy");
  const struct data data = read_data("d.npy");
  for (int x = 0; x < 20; x++)
    assert_near(point(item(picture, format("roots.%d", data.pixel[x][0]))),
                M_PI * round((90.5 + x) / M_PI), 1e-9);
}

/* The last view is far beyond the patches of the first. */
TEST(a_kept_model_gives_the_commands_picture_of_each_survey) {
  static const char *const VIEWS[][3] = {{"sin(z)", "0", "0,8"},
                                         {"sin(z)", "9", "0,8"},
                                         {"sin(z)", "9", "20,8"},
                                         {"besselj(0,z)", "0", "0,8"},
                                         {"besselj(0,z)", "3000", "0,8"}};
  basins_job *job = basins_new();
  basins_keep_model(job, 1);
  basins_set(job, "size", "16");
  basins_set(job, "span", "8");
  for (int i = 0; i < COUNT_OF(VIEWS); i++) {
    const char *const *view = VIEWS[i];
    basins_set(job, "func", view[0]);
    basins_set(job, "center", view[1]);
    basins_set(job, "survey", view[2]);
    if (i > 2 && basins_equation(job, view[0]) != BASINS_OK) break; /* it needs Arb */
    assert_int_equal(basins_run(job, "render", NULL, BASINS_PIXELS), BASINS_OK);
    basins("'%s' --size 16 --span 8 --center %s --survey %s -o a.png", view[0], view[1], view[2]);
    assert_memory_equal(basins_pixels(job, 0), read_image("a.png").pixel, 4UL * 16 * 16);
  }
  basins_free(job);
}

TEST(a_bad_or_idle_survey_is_named) {
  assert_refused("z^2-1 --survey 4 -o a.png", "--survey takes a centre and a span");
  assert_refused("z^2-1 --survey 0,-4 -o a.png", "the span of --survey takes a positive");
  assert_refused("z^2-1 --survey ,4 -o a.png", "--survey");
  assert_contains(basins("z^2-1 --plane relax --survey 0,4 --size 4 -o a.png").err,
                  "--survey has no effect");
}

RUN_TESTS(T(a_moved_view_keeps_the_colours_of_its_survey),
          T(a_view_is_its_own_survey_and_a_survey_its_own_view),
          T(the_nearest_root_is_found_far_from_the_survey),
          T(a_kept_model_gives_the_commands_picture_of_each_survey),
          T(a_bad_or_idle_survey_is_named))
