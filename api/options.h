/* The one table of options. The command line, its help, the manual page, the completions, the
 * library's settings and those stored in a picture all come from it. */
#pragma once

#include "core/base/base.h"

enum command {
  FOR_RENDER = 1,
  FOR_COMPARE = 2,
  FOR_STRIP = 4,
  FOR_SOLVE = 8,
  FOR_ENTROPY = 16,
  FOR_ANIMATE = 32,
  FOR_LIST = 64,
  FOR_EXPLORE = 128,
};

/* Each line is a group under one heading of the help. Code that treats a run of options alike names
 * its first and last, so a new option goes inside the run that it belongs to. */
/* clang-format off */
enum option_id {
  OPT_POLY, OPT_FUNC, OPT_ROOTS, OPT_COEFFS, OPT_MAP, OPT_SET,
  OPT_ORDER, OPT_METHOD, OPT_STEP, OPT_RELAX, OPT_BEFORE, OPT_MAX_ITER, OPT_TOL, OPT_STOP, OPT_ITERATIONS, OPT_PRECISION,
  OPT_ATTRACTORS, OPT_PLANE,
  OPT_CENTER, OPT_SPAN, OPT_VIEW, OPT_SURVEY, OPT_SNAP, OPT_SIZE, OPT_GRID, OPT_ROTATE, OPT_SPHERE, OPT_TILT,
  OPT_AA, OPT_SHADE, OPT_STRENGTH, OPT_LINE_WIDTH, OPT_LIGHT, OPT_GLOSS, OPT_ANGLE, OPT_TRAP, OPT_TRAP_CENTER, OPT_TRAP_SIZE,
  OPT_PALETTE, OPT_OFFSET, OPT_REPEATS, OPT_REVERSE, OPT_COLOR_BY, OPT_NO_ROOT, OPT_BIT_DEPTH, OPT_DITHER, OPT_DPI, OPT_WIDTH,
  OPT_AXES, OPT_TITLE, OPT_LABEL, OPT_MARK_ROOTS, OPT_ORBIT, OPT_COST,
  OPT_RANGE, OPT_POINTS, OPT_START, OPT_DIGITS,
  OPT_Q, OPT_Y, OPT_RATE, OPT_LENGTH, OPT_GUESS,
  OPT_FRAMES, OPT_ZOOM_TO, OPT_SWEEP, OPT_THROUGH, OPT_EASE, OPT_CAPTION, OPT_FPS, OPT_RESUME,
  OPT_PORT, OPT_NO_OPEN,
  OPT_OUTPUT, OPT_JSON, OPT_DATA, OPT_CSV, OPT_TABLE, OPT_COLUMNS, OPT_STATS, OPT_VERIFY, OPT_COMPRESS,
  OPT_FROM, OPT_THREADS, OPT_QUIET, OPT_HELP, OPT_VERSION,
  OPTION_COUNT
};
/* clang-format on */

enum option_trait {
  STORED = 1,  /* shapes the picture, so a PNG carries it */
  REPEATS = 2, /* may be given several times */
  CHOICE = 4,  /* its argument lists every value, between bars */
  A_FILE = 8,  /* its value may name a file */
};

struct option {
  const char *name, *flag; /* without and with the dashes */
  const char *argument;    /* NULL for a switch */
  unsigned commands, traits;
  const char *help;
  const char *heading; /* on the first option of a group */
};

extern const struct option OPTIONS[OPTION_COUNT];

/* The option of this name, without dashes, or -1 and an error that suggests one of these commands'.
 */
int option_find(const char *name, unsigned commands, struct error *error);

/* Values as they were typed. Starts as {0}. */
struct options {
  struct {
    char **values;
    int count;
  } given[OPTION_COUNT];
};

void options_clear(struct options *options);
struct options options_copy(const struct options *options);
/* Replaces the value, or adds one if the option repeats. NULL removes all. */
void options_set(struct options *options, enum option_id id, const char *value);
/* The same with a value that the caller allocated, and that this releases. */
void options_give(struct options *options, enum option_id id, char *value);
/* The place of the --set for a name, which ends at a blank or an equals sign; or -1. */
int options_find_constant(const struct options *options, const char *name);
/* Adds a --set, in the place of any of the same name, so that constants made from it follow. */
void options_define(struct options *options, const char *definition);

static inline bool options_has(const struct options *options, enum option_id id) {
  return options->given[id].count > 0;
}

/* NULL if it was not given. */
const char *options_text(const struct options *options, enum option_id id);
static inline bool options_is(const struct options *options, enum option_id id, const char *value) {
  return options_has(options, id) && strcmp(options_text(options, id), value) == 0;
}
/* The name in a constant's NAME=VALUE, or in a sweep. The caller frees it. */
char *defined_name(const char *definition);
/* Whether any from `first` to `last` was given. */
bool options_has_any(const struct options *options, enum option_id first, enum option_id last);
/* Whether those from `first` to `last` have the same texts in both. */
bool options_agree(const struct options *a, const struct options *b, enum option_id first,
                   enum option_id last);
