#include "render/view/view.h"

/* A centre is held this far below the span: past the finest sample of the largest picture, with
 * room for the digits that are given back. */
enum { SPARE_BITS = 128 };
enum { FRAMED_DIGITS = 3 }; /* a span that frames the roots is a round number */

static long bits_for(double log2_center, double log2_span) {
  return SPARE_BITS + (long)fmin(fmax(fmax(log2_center, 0) - log2_span, 0), MAX_PRECISION);
}

/* Until the span is known, every digit of the centre may matter. */
long view_bits(const struct view_settings *settings) {
  const double log2_span = settings->span.formula
                               ? constant_log2(settings->span)
                               : -(double)(settings->center.typed_bits + SPARE_BITS);
  return bits_for(constant_log2(settings->center), log2_span);
}

static struct view with_bits(struct view view, long bits) {
  big *numbers = big_new(3, bits);
  for (int i = 0; view.center && i < 3; i++) big_set(numbers + i, view.center + i);
  view.center = numbers;
  view.span = numbers + 1;
  view.pixel = numbers + 2;
  return view;
}

static void set_bits(struct view *view, long bits) {
  AUTO_FREE big *old = view->center;
  *view = with_bits(*view, bits);
}

static void set_pixel(const struct view *view) {
  big_div_int(view->pixel, view->span, view->width - view->nodes);
}

struct view view_new(const struct view_settings *settings) {
  struct view view = {.width = settings->width, settings->height, settings->nodes};
  view.has_center = settings->center.formula;
  view.has_span = settings->span.formula;
  view.projection = settings->projection;
  projection_fit(&view.projection, view.width, view.height);
  set_bits(&view, view_bits(settings));
  constant_value(view.center, settings->center);
  constant_value(view.span, settings->span);
  set_pixel(&view);
  return view;
}

struct view view_of_survey(const struct view_settings *settings) {
  return view_new(&(struct view_settings){.center = settings->survey.center,
                                          .span = settings->survey.span,
                                          .width = settings->survey.width,
                                          .height = settings->survey.height,
                                          .projection = settings->projection});
}

struct view view_copy(const struct view *view) {
  return with_bits(*view, big_bits(view->center));
}

void view_clear(struct view *view) { free(view->center); }

static void round_digits(mpfr_ptr rounded, mpfr_srcptr x, int digits) {
  EXACT_LOCAL(decimal);
  exact_round_decimal(decimal.re, x, max_int(digits, 1));
  mpfr_set_q(rounded, decimal.re, MPFR_RNDN);
}

void view_frame(struct view *view, const big *center, const big *side) {
  set_bits(view, bits_for(big_log2(view->has_center ? view->center : center),
                          big_log2(view->has_span ? view->span : side)));
  if (!view->has_span) { /* a wide picture must hold the square's height too */
    BIG_LOCAL(wide, 64);
    big_scale(wide, side, fmax(1, (double)view->width / view->height));
    round_digits(view->span->re, wide->re, FRAMED_DIGITS);
  }
  if (!view->has_center) view_move(view, center);
  set_pixel(view);
}

void view_frame_square(struct view *view, double complex center, double side) {
  BIG_LOCAL(middle, DBL_MANT_DIG);
  BIG_LOCAL(length, DBL_MANT_DIG);
  big_set_double(middle, center);
  big_set_double(length, side);
  view_frame(view, middle, length);
}

void view_follow(struct view *view, const struct view *other) {
  set_bits(view, max_int((int)big_bits(view->center), (int)big_bits(other->center)));
  if (!view->has_center) big_set(view->center, other->center);
  if (!view->has_span) big_set(view->span, other->span);
  set_pixel(view);
}

/* Enough for a part of the centre to reach SPAN_DIGITS below the span. */
static int digits_of(const struct view *view, mpfr_srcptr part) {
  const double size = mpfr_zero_p(part) ? 0 : (double)mpfr_get_exp(part) - big_log2(view->span);
  return (int)fmax(1, fmin(size, MAX_PRECISION) * log10(2) + SPAN_DIGITS);
}

void view_move(struct view *view, const big *center) {
  set_bits(view, bits_for(big_log2(center), big_log2(view->span)));
  round_digits(view->center->re, center->re, digits_of(view, center->re) - SPAN_DIGITS / 2);
  round_digits(view->center->im, center->im, digits_of(view, center->im) - SPAN_DIGITS / 2);
  set_pixel(view);
}

void view_widen(struct view *view, double complex place, double factor) {
  double x = creal(place), y = cimag(place);
  projection_apply(&x, &y, 1, &view->projection);
  if (place != 0) view_point(view->center, view, x, y);
  big_scale(view->span, view->span, factor);
  round_digits(view->span->re, view->span->re, FRAMED_DIGITS);
  for (int i = 0; place != 0 && i < 2; i++) {
    mpfr_ptr part = i ? view->center->im : view->center->re;
    round_digits(part, part, digits_of(view, part) - SPAN_DIGITS + FRAMED_DIGITS);
  }
  set_pixel(view);
}

int view_center_digits(const struct view *view) {
  return max_int(digits_of(view, view->center->re), digits_of(view, view->center->im));
}

double view_log2_extent(const struct view *view) {
  const double stretch =
      view->projection.sphere ? creal(projection_reach(&view->projection, 0)) / view->width : 1;
  return fmax(big_log2(view->center), big_log2(view->span) + log2(stretch));
}

struct column_run view_columns(const struct view *view, int row) {
  const double radius = view->projection.radius, y = view_y(view, row);
  if (!view->projection.sphere) return (struct column_run){0, view->width};
  if (fabs(y) > radius) return (struct column_run){0};
  const int first = (int)ceil((view->width - 1) / 2.0 - sqrt(radius * radius - y * y));
  return (struct column_run){first, max_int(first, view->width - first)};
}

double view_pixels(const struct view *view) {
  if (!view->projection.sphere) return (double)view->width * view->height;
  double pixels = 0;
  for (int row = 0; row < view->height; row++) {
    const struct column_run columns = view_columns(view, row);
    pixels += columns.end - columns.first;
  }
  return fmax(pixels, 1);
}

double complex view_offset(const struct view *view, const big *z) {
  /* Cairo's coordinates are fixed-point numbers below 2^23. This leaves room to enlarge a panel. */
  enum { LOG2_FARTHEST_PIXEL = 19 };
  BIG_LOCAL(offset, 64);
  big_sub(offset, z, view->center);
  big_div(offset, offset, view->pixel);
  return big_to_double(offset, (long)fmax(0, big_log2(offset) - LOG2_FARTHEST_PIXEL));
}

double complex view_start(const struct view *view, int column, int row) {
  double x = view_x(view, column), y = view_y(view, row);
  projection_apply(&x, &y, 1, &view->projection);
  return CMPLX(x, y);
}

void view_point(big *z, const struct view *view, double x, double y) {
  BIG_LOCAL(offset, big_bits(z));
  big_set_double(offset, CMPLX(x, y));
  big_mul(offset, offset, view->pixel);
  big_add(z, view->center, offset);
}
