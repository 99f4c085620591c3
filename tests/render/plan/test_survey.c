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

TEST(a_default_view_of_any_shape_is_made_again_in_its_colours) {
  static const char *const CASES[] = {"'sin(z)' --size 95x45", "'exp(z)-1' --size 30x80",
                                      "'z exp(z)-1' --size 90x30 --center 1"};
  for (int i = 0; i < COUNT_OF(CASES); i++) {
    basins("%s -o a.png", CASES[i]);
    basins("--from a.png -o b.png");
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

/* The special function's views come back from a wide one, and then go far beyond its patches. */
TEST(a_kept_model_gives_the_commands_picture_of_each_survey) {
  static const char *const NAMES[] = {"func", "center", "span", "survey"};
  static const char *const VIEWS[][4] = {
      {"sin(z)", "0", "8", "0,8"},       {"sin(z)", "9", "8", "0,8"},
      {"sin(z)", "9", "8", "20,8"},      {"besselj(0,z)", "3", "300", "0,8"},
      {"besselj(0,z)", "1", "3", "0,8"}, {"besselj(0,z)", "3000", "8", "0,8besselj(0,0)"}};
  basins_job *job = basins_new();
  basins_keep_model(job, 1);
  basins_set(job, "size", "16");
  for (int i = 0; i < COUNT_OF(VIEWS); i++) {
    const char *const *view = VIEWS[i];
    for (int k = 0; k < COUNT_OF(NAMES); k++) basins_set(job, NAMES[k], view[k]);
    if (i > 2 && basins_equation(job, view[0]) != BASINS_OK) break; /* it needs Arb */
    assert_int_equal(basins_run(job, "render", NULL, BASINS_PIXELS), BASINS_OK);
    basins("'%s' --size 16 --center %s --span %s --survey '%s' -o a.png", view[0], view[1], view[2],
           view[3]);
    assert_memory_equal(basins_pixels(job, 0), read_image("a.png").pixel, 4UL * 16 * 16);
  }
  basins_free(job);
}

/* This map's fixed points, at each multiple of pi, are coloured in the order in which they are met.
 */
TEST(a_survey_with_a_size_gives_its_attractors_to_any_shape) {
  const char *map = "--map 'z-tan(z)' --center 1 --span 8";
  const cJSON *first = command_json("%s --size 95x53", map);
  const cJSON *other = command_json("%s --size 20x60 --survey 1,8,95x53", map);
  for (int i = 0; i < 5; i++)
    for (int key = 0; key < 2; key++) {
      const char *path = format("attractors.%d.%s", i, key ? "color" : "points");
      assert_true(cJSON_Compare(item(first, path), item(other, path), true));
    }
}

/* Newton's step takes -2^(-1/3) to the pole at 0, so three basins meet there at any depth. */
TEST(a_deep_survey_gives_the_centre_its_digits) {
  basins("z^3-1 --center '-2^(-1/3)' --span 1e-100 --size 20 -o a.png");
  basins("z^3-1 --center '-2^(-1/3)' --survey 0,1e-100 --size 20 -o b.png");
  assert_true(same_pixels("a.png", "b.png"));
}

TEST(a_bad_or_idle_survey_is_named) {
  assert_refused("z^2-1 --survey 4 -o a.png", "--survey takes a centre and a span");
  assert_refused("z^2-1 --survey 0,-4 -o a.png", "the span of --survey takes a positive");
  assert_refused("z^2-1 --survey 0,4,0x5 -o a.png", "--survey takes a whole number");
  assert_refused("z^2-1 --survey ,4 -o a.png", "--survey");
  assert_contains(basins("z^2-1 --plane relax --survey 0,4 --size 4 -o a.png").err,
                  "--survey has no effect");
}

RUN_TESTS(T(a_moved_view_keeps_the_colours_of_its_survey),
          T(a_view_is_its_own_survey_and_a_survey_its_own_view),
          T(a_default_view_of_any_shape_is_made_again_in_its_colours),
          T(the_nearest_root_is_found_far_from_the_survey),
          T(a_kept_model_gives_the_commands_picture_of_each_survey),
          T(a_survey_with_a_size_gives_its_attractors_to_any_shape),
          T(a_deep_survey_gives_the_centre_its_digits), T(a_bad_or_idle_survey_is_named))
