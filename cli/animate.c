/* basins animate: zooms and sweeps, as numbered PNGs or a video. */
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/report.h"
#include "cli/terminal.h"
#include "core/memory.h"
#include "render/film.h"
#include "render/settings.h"
#include "render/video.h"

enum { DEFAULT_FPS = 30, MOST_FPS = 240, MOST_NUMBER_DIGITS = 12 };

struct shoot {
  const struct options *options;
  struct host *host;
  struct film film;
  struct video video;
  bool is_video, best, warned;
  int kept; /* frames that --resume found */
  struct json json;
};

/* Puts the number in the place of %d or %0Nd. The name is never used as a format. NULL if it has no
 * such place, or several. */
static char *frame_name(const char *pattern, int frame) {
  const char *mark = strchr(pattern, '%');
  if (!mark || !string_ends(pattern, ".png")) return NULL;
  const char *end = mark + 1 + strspn(mark + 1, "0123456789");
  const long digits = strtol(mark + 1, NULL, 10);
  if (*end != 'd' || strchr(end, '%') || digits < 0 || digits > MOST_NUMBER_DIGITS) return NULL;
  return string_printf("%.*s%0*d%s", (int)(mark - pattern), pattern, (int)digits, frame, end + 1);
}

static bool open_outputs(struct shoot *shoot, struct error *error) {
  const struct options *options = shoot->options;
  const char *name = options_text(options, OPT_OUTPUT);
  int fps = DEFAULT_FPS, best = 0;
  if (!options_integer(&fps, 1, MOST_FPS, options, OPT_FPS, error) ||
      !options_choice(&best, options, OPT_COMPRESS, error))
    return false;
  shoot->best = best;
  shoot->is_video = name && video_is_named(name);
  if (shoot->is_video && options_has(options, OPT_RESUME))
    return refuse(error, "--resume is for numbered pictures, as in -o f%%04d.png");
  if (shoot->is_video) return video_open(&shoot->video, name, fps, shoot->host, error);
  char *first = name ? frame_name(name, 0) : NULL;
  if (!first)
    return refuse(
        error,
        "animate needs -o with a .mp4, .webm or .gif file, or numbered pictures as in f%%04d.png");
  struct output trial;
  const bool writable = output_open(&trial, first, shoot->host, error);
  output_close(&trial, false, error);
  free(first);
  return writable && (!options_has(options, OPT_FPS) ||
                      refuse(error, "--fps is for a video, not for numbered pictures"));
}

/* Frames appear only when whole, so one with these very settings is this frame. */
static bool is_made(const char *name, const char *settings) {
  FILE *file = fopen(name, "rbe");
  struct error ignored;
  char *stored = file ? settings_of_png(file, name, &ignored) : NULL;
  const bool same = stored && strcmp(stored, settings) == 0;
  if (file) fclose(file);
  free(stored);
  return same;
}

static void note_frame(struct shoot *shoot, const struct picture *picture, int frame) {
  if (!shoot->warned && picture->plan.warnings.length) {
    char *name = string_printf("frame %d", frame);
    terminal_warn_about(name, picture->plan.warnings.data);
    free(name);
    shoot->warned = true;
  }
  if (!options_has(shoot->options, OPT_JSON)) return;
  json_open(&shoot->json, NULL, '{', false);
  json_integer(&shoot->json, "frame", frame);
  report_json(&shoot->json, picture);
  json_close(&shoot->json, '}');
}

static bool draw_frame(struct shoot *shoot, int frame, const char *name, const char *settings,
                       struct error *error) {
  struct picture *picture = memory_new(1, sizeof *picture);
  struct output file;
  const struct destination destination = {name ? &file : &shoot->video.frames, settings,
                                          shoot->best,
                                          .statistics = options_has(shoot->options, OPT_JSON)};
  bool ok = output_open(&file, name, shoot->host, error) &&
            film_plan_frame(picture, &shoot->film, frame, error);
  if (ok && !frame)
    report_long_run(&picture->plan, (double)picture->plan.view.width * picture->plan.view.height *
                                        shoot->film.frames);
  ok = ok && picture_draw(picture, &destination, shoot->host, error);
  ok = output_close(&file, ok, error);
  if (ok) note_frame(shoot, picture, frame);
  picture_clear(picture);
  free(picture);
  return ok;
}

static bool make_frame(struct shoot *shoot, int frame, struct error *error) {
  struct options still;
  film_frame_options(&still, &shoot->film, frame);
  char *settings = settings_write(&still, "render", NULL);
  char *name = shoot->is_video ? NULL : frame_name(options_text(shoot->options, OPT_OUTPUT), frame);
  const bool made = options_has(shoot->options, OPT_RESUME) && is_made(name, settings);
  shoot->kept += made;
  host_begin_part(shoot->host, frame, shoot->film.frames);
  const bool ok = made || draw_frame(shoot, frame, name, settings, error);
  free(name);
  free(settings);
  options_clear(&still);
  return ok;
}

bool command_animate(struct invocation *invocation, struct error *error) {
  const struct options *options = &invocation->options;
  struct shoot shoot = {options, invocation->host};
  json_open(&shoot.json, NULL, '{', false);
  json_open(&shoot.json, "frames", '[', false);
  bool ok = open_outputs(&shoot, error) && film_init(&shoot.film, options, error);
  for (int frame = 0; ok && frame < shoot.film.frames; frame++)
    ok = make_frame(&shoot, frame, error);
  ok = video_close(&shoot.video, ok, error);
  terminal_end_progress();
  json_close(&shoot.json, ']');
  json_close(&shoot.json, '}');
  if (ok && options_has(options, OPT_JSON)) json_print(&shoot.json);
  if (ok && wants_summary(options)) {
    const struct options *view = &shoot.film.options;
    fprintf(stderr, "%-10s --center %s --span %s --size %s\n", "view",
            options_text(view, OPT_CENTER), options_text(view, OPT_SPAN),
            options_text(view, OPT_SIZE));
    report_line("frames", shoot.kept ? "%d, of which %d were there already" : "%d",
                shoot.film.frames, shoot.kept);
    report_time(options);
  }
  free(shoot.json.text.data);
  film_clear(&shoot.film);
  return ok;
}
