/* The default precision against plain MPC with bits to spare, and against known basins. */
#include "tests/support/support.h"

/* Pixels amid others of their root must agree; so must nearly all the rest. */
static cJSON *assert_agrees_with_mpc(const char *words, int bits) {
  cJSON *json = command_json("%s --data auto.npy", words);
  const cJSON *plain_json = command_json(
      "%s --data plain.npy --precision %d %s", words, bits,
      strstr(words, "--max-iter") ? "" : format("--max-iter %d", (int)number(json, "max_iter")));
  const struct data fast = read_data("auto.npy"), plain = read_data("plain.npy");
  const int pixels = fast.width * fast.height;
  int other_root = 0, other_steps = 0;
  for (int p = 0; p < pixels; p++) {
    const int own = fast.pixel[p][0], wanted = plain.pixel[p][0];
    const bool same =
        own < 0 || wanted < 0
            ? own < 0 && wanted < 0
            : cJSON_Compare(item(json, format("roots.%d.re", own)),
                            item(plain_json, format("roots.%d.re", wanted)), true) &&
                  cJSON_Compare(item(json, format("roots.%d.im", own)),
                                item(plain_json, format("roots.%d.im", wanted)), true);
    const bool amid = p >= fast.width && p < pixels - fast.width &&
                      plain.pixel[p - 1][0] == wanted && plain.pixel[p + 1][0] == wanted &&
                      plain.pixel[p - fast.width][0] == wanted &&
                      plain.pixel[p + fast.width][0] == wanted;
    if (!same && amid) fail_msg("pixel %d of %s", p, words);
    other_root += !same;
    other_steps += same && own >= 0 && fast.pixel[p][1] != plain.pixel[p][1];
  }
  if (other_root > pixels / 100 || other_steps > pixels / 50)
    fail_msg("%d roots and %d counts differ in %s", other_root, other_steps, words);
  return json;
}

TEST(random_hard_polynomials) {
  static const int ORDERS[] = {1, 2, 3, 6, 11, 25, 60};
  uint64_t seed = 6;
  for (int round = 0; round < 36; round++) {
    const char *roots = "0.3+0.1i";
    double complex last = 0.3 + 0.1 * I;
    for (int n = random_int(&seed, 2, 11); n; n--) {
      const bool special = random_int(&seed, 0, 1);
      const double re = random_between(&seed, -1, 1), im = random_between(&seed, -1, 1);
      if (special && round % 3 == 0)
        last += (re + I * im) * pow(10, -random_int(&seed, 2, 9)); /* clustered */
      if (special && round % 3 == 1)
        last = (re + I * im) * pow(10, random_int(&seed, -8, 8)); /* widely scaled */
      if (!special) last = re + I * im;                           /* or else repeated */
      roots = format("%s,%.15g+(%.15g)i", roots, creal(last), cimag(last));
    }
    const char *view = round % 2 ? ""
                                 : format("--center '%.15g+(%.15g)i' --span %.2g", creal(last),
                                          cimag(last), pow(10, random_between(&seed, -7, 1)));
    assert_agrees_with_mpc(format("--roots '%s' --order %d %s --size 14x10", roots,
                                  ORDERS[random_int(&seed, 0, COUNT_OF(ORDERS) - 1)], view),
                           900);
  }
}

TEST(extreme_coefficients_degrees_and_orders) {
  static const char *const CASES[] = {
      "--poly '1e60*z^4-1e-200*z+1e-200' --order 3",
      "--poly '1e-200*(z^5-z+1)' --order 9",
      "--poly 'z^3-1e900' --order 2",
      "--poly '(z-1e20)^3-1'",
      "--poly z^5-z+1 --order 1000",
      "--poly '(z^10-1)^3' --order 40",
      "--poly z^3-1 --tol 1e-40",
      "--func 'z*exp(z)-1' --order 70 --max-iter 9",
      "--func 'log(z)+16' --center 1e-7 --span 2e-7 --order 60 --max-iter 9",
      "--func 'exp(z)-1-z-z^2/2' --span 5 --order 3",
      "--poly z^4-z-1 --method householder --order 20",
      "--poly z^7-1 --relax 0.6+0.3i"};
  for (int i = 0; i < COUNT_OF(CASES); i++)
    assert_agrees_with_mpc(format("%s --size 12x10", CASES[i]), 400);
}

/* Far out, Newton's method on z^n - 1 keeps the direction, so each start has a known root and
 * count. */
TEST(orbits_thrown_far_out_come_back) {
  basins("--poly z^200-1 --center 0.01 --span 1e-3 --size 1 --data out.npy");
  const struct data data = read_data("out.npy");
  assert_int_equal(data.pixel[0][0], 199);
  assert_near(data.pixel[0][1], (199 * log(100) - log(200)) / -log(0.995), 12);
  static const char *const CASES[] = {
      "--poly z^50-1", "--poly z^3-1 --center 0 --span 1e-100", "--poly z^3-1 --relax 1.95",
      "--func 'exp(z)-1' --center -7+6.283i --span 0.001 --max-iter "
      "1200 --size 2" /* past overflow, at Re z = 709 */};
  for (int i = 0; i < COUNT_OF(CASES); i++)
    assert_int_equal(
        number(command_json("%s %s", CASES[i], i < 3 ? "--size 32" : ""), "no_root_pixels"), 0);
}

static int roots_in_view(const cJSON *json) {
  int count = 0;
  for (int i = 0; i < count_of(json, "roots"); i++)
    count += number(json, format("roots.%d.pixels", i)) > 0;
  return count;
}

TEST(snapped_deep_views) {
  static const struct {
    const char *words, *span;
    int bits;
  } CASES[] = {{"--poly z^3-1 --order 4", "1e-350", 1400},
               {"--poly z^5-z+1", "1e-40", 400},
               {"--func 'cos(z)-z' --order 3", "1e-25", 300},
               {"--poly z^3-1 --method jarratt", "1e-60", 450},
               {"--poly z^4-1 --method householder --order 4", "1e-12", 200}};
  for (int i = 0; i < COUNT_OF(CASES); i++) {
    const char *words =
        format("%s --span %s --size %s", CASES[i].words, CASES[i].span, i ? "12x8" : "4x3");
    const cJSON *snapped = command_json("%s --center -0.8+0.3i --snap", words);
    const cJSON *json = assert_agrees_with_mpc(
        format("%s --center '%s'", words, string(snapped, "center")), CASES[i].bits);
    assert_true(roots_in_view(json) >= 2);
    assert_true(number(json, "precision_bits") > 53);
    assert_int_equal(number(json, "mpc_samples"), 0);
  }
}

TEST(poles_cuts_and_flat_places_in_deep_views) {
  static const char *const CASES[] = {
      "--poly z^3-1 --center 3e-402+1e-402i --span 1e-400",
      "--poly z^12-1 --center 1e-32i --span 1e-30",
      /* At four evenly spaced points round 0, its step looks linear. */
      "--poly z^4-i --center 0 --span 1e-60", "--poly z^3-1 --center '-2^(-1/3)' --span 1e-30",
      "--func 'log(z)-z^2+3' --center -0.7+1e-42i --span 1e-40",
      "--poly z^3-2z+2 --center 0.01 --span 1e-50", "--poly z^3-1 --center 2+i --span 1e-50"};
  for (int i = 0; i < COUNT_OF(CASES); i++)
    assert_agrees_with_mpc(format("%s --size 18x10", CASES[i]), 400);
}

TEST(a_given_precision_is_obeyed_with_a_warning) {
  const char *view = "--poly z^3-1 --center '-2^(-1/3)' --span 1e-25 --size 16";
  const cJSON *json = command_json("%s --precision double --verify 50", view);
  assert_int_equal(number(json, "precision_bits"), 53);
  assert_contains(string(json, "warnings.0"), "too coarse");
  assert_true(number(json, "verify.disagree") > 10);
  assert_contains(string(command_json("%s --precision 64", view), "warnings.0"), "too coarse");
  json = command_json("%s --verify 50", view);
  assert_int_equal(number(json, "verify.pixels"), 50);
  assert_int_equal(number(json, "verify.disagree"), 0);
  assert_contains(
      string(command_json("--poly z^50-1 --order 50 --size 16 --precision double"), "warnings.0"),
      "not reliable");
  assert_int_equal(
      count_of(command_json("--poly z^6-z+1 --order 6 --size 16 --precision double"), "warnings"),
      0);
}

/* With MPC's own division, powers and sine these would not end; CTest's time limit would show it.
 */
TEST(tiny_parts_and_huge_arguments_do_not_stall) {
  const cJSON *json =
      command_json("--func 'tan(z)/z^3-2' --center 1+1e-9000i --span 0.1 --size 9x1 "
                   "--precision 300 --tol 1e-80 --order 5");
  assert_int_equal(number(json, "no_root_pixels"), 0);
  json = command_json("--func 'atan(z)+1e-9*sin(exp(-z^2))' --center 5 --span 1 --size 3x1 "
                      "--precision 200 --max-iter 1000");
  assert_int_equal(number(json, "no_root.infinity"), 3);
  json = command_json("--func 'sin(z)-2' --center 1e5000 --span 1 --size 3x1 --precision 200");
  assert_int_equal(number(json, "no_root_pixels"), 3);
}

/* All these starts are near the simple root pi/6 - 4 pi, where Kung and Traub's divided differences
 * are those of noise. */
TEST(an_orbit_does_not_leap_from_a_root_that_it_has_reached) {
  for (int order = 4; order <= 8; order += 4) {
    const cJSON *json = command_json(
        "'sin(z)-0.5' --method kung-traub-%d --center -12.1 --span 0.6 --size 100 --aa 1", order);
    const int root = root_near(json, M_PI / 6 - 4 * M_PI, 1e-8);
    assert_int_equal(number(json, format("roots.%d.pixels", root)), 100 * 100);
  }
}

RUN_TESTS(T(random_hard_polynomials), T(extreme_coefficients_degrees_and_orders),
          T(orbits_thrown_far_out_come_back), T(snapped_deep_views),
          T(poles_cuts_and_flat_places_in_deep_views),
          T(an_orbit_does_not_leap_from_a_root_that_it_has_reached),
          T(a_given_precision_is_obeyed_with_a_warning),
          T(tiny_parts_and_huge_arguments_do_not_stall))
