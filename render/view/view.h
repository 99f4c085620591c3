/* The part of the plane that a picture shows. Positions within it are offsets from the centre, in
 * pixels, with y upwards. */
#pragma once

#include "core/jets/constant.h"
#include "render/view/projection.h"

struct view_settings {
  struct constant center, span; /* what is not given frames the roots */
  struct {
    struct constant center, span;
    int width, height;
  } survey;      /* another view, if it has a span, whose colours this one keeps */
  bool by_edges; /* both were derived from the edges, and were not typed themselves */
  int width, height;
  bool nodes; /* the outermost samples lie on the edges, and not half a pixel inside them */
  struct projection projection;
};

struct view {
  big *center, *span, *pixel;
  int width, height;
  bool nodes;
  bool has_center, has_span; /* the settings gave them */
  struct projection projection;
};

/* The significant digits in which a span is given back. */
enum { SPAN_DIGITS = 20 };

/* The bits in which the view will hold its centre. */
long view_bits(const struct view_settings *settings);
struct view view_new(const struct view_settings *settings);
/* That of the settings' survey, which they must have. */
struct view view_of_survey(const struct view_settings *settings);
struct view view_copy(const struct view *view);
void view_clear(struct view *view);
/* Supplies what the settings left out, from a square that should be seen. */
void view_frame(struct view *view, const big *center, const big *side);
void view_frame_square(struct view *view, double complex center, double side);
/* Supplies it from another view. */
void view_follow(struct view *view, const struct view *other);
/* Moves its centre to a place in the picture, and multiplies its span. Both become round numbers.
 */
void view_widen(struct view *view, double complex place, double factor);
/* The new centre is rounded to fewer digits than view_center_digits, so that it can be typed again.
 */
void view_move(struct view *view, const big *center);
/* The significant digits that give the centre to far below a pixel. */
int view_center_digits(const struct view *view);
/* log2 of how far from 0 the view reaches, roughly. */
double view_log2_extent(const struct view *view);

struct column_run {
  int first, end;
};

/* The pixels that have a start: all, unless the picture is of the sphere. */
struct column_run view_columns(const struct view *view, int row);
double view_pixels(const struct view *view);

static inline double view_x(const struct view *view, int column) {
  return column - (view->width - 1) / 2.0;
}
static inline double view_y(const struct view *view, int row) {
  return (view->height - 1) / 2.0 - row;
}
/* The offset of a pixel's own start. */
double complex view_start(const struct view *view, int column, int row);
/* The offset of a point. One that is very far is brought nearer along its direction. */
double complex view_offset(const struct view *view, const big *z);
/* The point at an offset. */
void view_point(big *z, const struct view *view, double x, double y);

/* Samples of the unit square round 0: an additive lattice, from the plastic number. It is even at
 * every prefix, has the same points of the plane at every size, and never lies on an axis of
 * symmetry. */
static inline double complex lattice_point(int i) {
  const double x = 0.31 + i * 0.7548776662466927, y = 0.47 + i * 0.5698402909980532;
  return CMPLX(x - (int)x - 0.5, y - (int)y - 0.5);
}
