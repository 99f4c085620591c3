/* basins: draws the basins of attraction of root-finding iterations.
 *
 * A job holds options, by the names and in the words of the command line, and the results of its
 * last call. Different jobs may be used by different threads at once; one job, by one thread at a
 * time. Nothing here has a layout that a caller depends on, so later releases can add to it freely.
 *
 * The library never prints, exits or raises a signal. Each call does its work on threads of its
 * own, which end with it. So the program may fork between calls, and its locale, rounding mode,
 * floating-point traps and MPFR settings neither matter nor change.
 *
 * If memory for a picture runs out, the call fails. If memory for a number does, the program ends
 * as with any use of GMP, in the functions given to mp_set_memory_functions. */
#ifndef BASINS_H
#define BASINS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define BASINS_API __attribute__((visibility("default")))
#else
#define BASINS_API
#endif

typedef struct basins_job basins_job;

typedef enum basins_status {
  BASINS_OK = 0,
  BASINS_FAILED = 1, /* while running: a full disk, or an orbit that does not converge */
  BASINS_BAD_INPUT = 2,
  BASINS_CANCELLED = 3
} basins_status;

/* Receives the share of the picture that is done, from one thread at a time, not always the
 * caller's. It is also called every 20 ms or so while that share stands still, as it does during
 * planning and in basins_solve. Returning nonzero cancels the call. */
typedef int basins_progress(double done, void *context);

BASINS_API const char *basins_version(void);

/* NULL if memory is short. */
BASINS_API basins_job *basins_new(void);
BASINS_API void basins_free(basins_job *job);

/* Makes a polynomial or any analytic formula the job's equation, and checks it at once. Set the
 * constants that it names first. */
BASINS_API basins_status basins_equation(basins_job *job, const char *formula);

/* Sets an option, named without its dashes: basins_set(job, "order", "6"). A switch takes "", and
 * NULL removes an option. "set" and "orbit" add to their earlier values. Values are checked when
 * they are used. All options are known but those of films, and those about the command's own
 * outputs. A call passes over the options that are not its command's. */
BASINS_API basins_status basins_set(basins_job *job, const char *option, const char *value);

BASINS_API void basins_on_progress(basins_job *job, basins_progress *progress, void *context);

/* With `keep` nonzero, a picture's roots, their colours and the compiled step serve the job's next
 * pictures too, for as long as only the view and the look change. That saves finding them again,
 * and keeps a function's colours as the view moves. They are then those of the first view, unless
 * the option "survey" names another. The outcomes of the last pixels are kept too, so that a new
 * look alone needs no iterating. */
BASINS_API void basins_keep_model(basins_job *job, int keep);

/* Writes a PNG, PDF or SVG, by the name's ending. An old file is replaced only by a whole new one.
 */
BASINS_API basins_status basins_render_file(basins_job *job, const char *path);

/* Fills `height` rows, `stride` bytes apart and the top one first, with `width` pixels of 8-bit
 * sRGB red, green, blue and straight alpha. It takes no figure options. */
BASINS_API basins_status basins_render_pixels(basins_job *job, unsigned char *pixels, int width,
                                              int height, size_t stride);

/* Follows one orbit from `start` to its root, which becomes root 0, to the option "digits". */
BASINS_API basins_status basins_solve(basins_job *job, const char *start);

/* What basins_run keeps in the job, besides its JSON. */
enum {
  BASINS_PIXELS = 1,    /* for basins_pixels; not together with a path */
  BASINS_DATA = 2,      /* for basins_data, or a strip's for basins_csv */
  BASINS_STATISTICS = 4 /* the JSON's histogram, cycles, entropies and dimension, which take time */
};

/* Does what the command "render", "compare", "strip", "solve" or "entropy" does. Unless `path` is
 * NULL, the first three write their picture or figure there. `keep` is a sum of the flags above. */
BASINS_API basins_status basins_run(basins_job *job, const char *command, const char *path,
                                    unsigned keep);

/* Follows `count` starts, each a real and an imaginary part, and gives each a pair in `data` as
 * basins_data does. A start that is not finite has -4. The view's options are not used. */
BASINS_API basins_status basins_trace(basins_job *job, const double *starts, size_t count,
                                      int32_t *data);

/* Makes the job's JSON a list of the "methods" or the "palettes". */
BASINS_API basins_status basins_list(basins_job *job, const char *what);

/* The results below are NULL where there is none, and last until the job next renders, solves,
 * runs, traces or lists. */

/* What --json prints: the view, the roots with their colours and the statistics; or each iterate,
 * even of an orbit that did not converge. */
BASINS_API const char *basins_json(const basins_job *job);
/* What --csv writes. */
BASINS_API const char *basins_csv(const basins_job *job);

/* Of a comparison's panel, or of a picture as panel 0, with the width and height in its JSON and no
 * gaps between rows. The pixels are as for basins_render_pixels. The data are those of --data: for
 * each pixel, the index of its root or a negative code, and its steps. */
BASINS_API const unsigned char *basins_pixels(const basins_job *job, int panel);
BASINS_API const int32_t *basins_data(const basins_job *job, int panel);

/* The roots of the last picture, trace or orbit, in the order of --json. */
BASINS_API int basins_root_count(const basins_job *job);

/* Stores what is known of a root wherever a pointer is not NULL, and returns its value as text with
 * all its digits. */
BASINS_API const char *basins_root(const basins_job *job, int index, double *re, double *im,
                                   int *multiplicity);

/* After a failed call, its cause. After a good one, its warnings, one a line: show them, since they
 * say when a picture cannot be trusted. Never NULL; it lasts until the job's next call. */
BASINS_API const char *basins_message(const basins_job *job);

#ifdef __cplusplus
}
#endif

#endif
