#include "api/idle_options.h"

#include "api/film_stops.h"
#include "api/read.h"
#include "core/formula/spelling.h"
#include "render/io/jpeg_writer.h"
#include "render/io/video.h"

static bool mentions(const char *text, const char *name) {
  AUTO(spelling) spelling = spelling_new(text);
  return strstr(spelling.plain, name) != NULL;
}

/* Whether a constant's name occurs in one value of an option. A method uses the parameter that it
 * has, and a definition only what stands after its equals sign. */
static bool uses(enum option_id id, const char *value, const char *name) {
  for (int m = 0; id == OPT_METHOD && m < METHOD_COUNT; m++)
    if (METHODS[m].parameter && strcasestr(value, METHODS[m].name) &&
        strcspn(METHODS[m].parameter, "=") == strlen(name) &&
        string_starts(METHODS[m].parameter, name))
      return true;
  if (id == OPT_METHOD || id == OPT_PLANE || id == OPT_TITLE || id == OPT_LABEL ||
      id == OPT_PALETTE || OPTIONS[id].traits & CHOICE)
    return false;
  return mentions(id == OPT_SET || id == OPT_SWEEP ? value + strcspn(value, "=") : value, name);
}

/* Letters run together in formulas, so this only catches a name that appears nowhere at all. */
static bool is_used(const char *name, const struct options *options) {
  for (int id = 0; id < OPT_OUTPUT; id++)
    for (int i = 0; i < options->given[id].count; i++)
      if (uses(id, options->given[id].values[i], name)) return true;
  return false;
}

/* A constant that --set or --sweep names, and that nothing uses, is most likely misspelt. */
static void warn_of_unused(struct text *warnings, const struct options *given, enum option_id id,
                           const struct options *options) {
  for (int i = 0; i < min_int(given->given[id].count, MAX_CONSTANTS); i++) {
    if (id == OPT_SWEEP && swept_option(given->given[id].values[i]) != OPT_SET) continue;
    AUTO(spelling) spelling = spelling_new(given->given[id].values[i]);
    AUTO_FREE char *name = defined_name(spelling.plain);
    const bool assigns = strchr(spelling.plain, '=') != NULL;

    if (assigns && options_has(options, OPT_PLANE) &&
        strcmp(options_text(options, OPT_PLANE), name) == 0)
      text_printf(warnings, "%s has no effect on '%.40s', which --plane varies\n", OPTIONS[id].flag,
                  name);
    else if (assigns && !is_used(name, options))
      text_printf(warnings,
                  "%s has no effect: it names '%.40s', which this equation and method do not use\n",
                  OPTIONS[id].flag, name);
  }
}

/* Whether any of the methods takes an order. One that is unknown is left for its own error. */
static bool takes_order(const struct options *options, enum command command) {
  if (!options_has(options, OPT_METHOD))
    return !options_has(options, OPT_STEP) || command == FOR_COMPARE;
  AUTO_FREE char *list = string_copy(options_text(options, OPT_METHOD));
  for (char *rest = list, *name = NULL; (name = strsep(&rest, ", "));) {
    const struct named_method *method = method_find(name, &(struct error){0});
    if (*name && (!method || method_takes_order(method))) return true;
  }
  return false;
}

static bool has_memory(const struct options *options) {
  const char *methods = options_text(options, OPT_METHOD);
  for (int m = 0; methods && m < METHOD_COUNT; m++)
    if (METHODS[m].group == WITH_MEMORY && strcasestr(methods, METHODS[m].name)) return true;
  const char *step = options_text(options, options_has(options, OPT_MAP) ? OPT_MAP : OPT_STEP);
  return step && (*step == '@' || mentions(step, EARLIER_INDEX));
}

const char *why_idle_in_look(enum option_id id, const struct options *options) {
  const char *shade = shade_name(options);
  const bool sphere = options_has(options, OPT_SPHERE);
  if (id == OPT_TILT && !sphere) return "without --sphere";
  if (id == OPT_STRENGTH && strcmp(shade, "flat") == 0) return "with --shade flat";
  if (id == OPT_LINE_WIDTH && strcmp(shade, "distance") != 0) return "without --shade distance";
  if ((id == OPT_LIGHT || id == OPT_GLOSS) && strcmp(shade, "relief") != 0 && !sphere)
    return "without --shade relief or --sphere";
  if (id == OPT_ANGLE && strcmp(shade, "angle") != 0) return "without --shade angle";
  if (id >= OPT_TRAP && id <= OPT_TRAP_SIZE && strcmp(shade, "trap") != 0)
    return "without --shade trap";
  return id == OPT_REPEATS && !options_is(options, OPT_COLOR_BY, "steps")
             ? "without --color-by steps"
             : NULL;
}

/* Why an option that the command has is idle, or NULL. */
static const char *why_idle(enum option_id id, const struct options *options, enum command command,
                            bool draws) {
  const char *output = options_text(options, OPT_OUTPUT);
  const bool video = output && command == FOR_ANIMATE && video_is_named(output);
  const bool only_drawn = (id >= OPT_AA && id <= OPT_ORBIT && id != OPT_PALETTE) ||
                          id == OPT_COMPRESS || (id == OPT_SIZE && command == FOR_SOLVE);
  if (only_drawn && id != OPT_AA && !output && !draws &&
      !(id == OPT_TITLE && options_has(options, OPT_TABLE)))
    return "without --output";
  if (why_idle_in_look(id, options)) return why_idle_in_look(id, options);
  if (id == OPT_ORDER && !takes_order(options, command))
    return "on this method: only proposed and householder have an order to choose";
  if (id >= OPT_MAX_ITER && id <= OPT_STOP && options_has(options, OPT_ITERATIONS))
    return "with --iterations, which takes exactly that many steps";
  const bool of_plane = command & OPTIONS[OPT_PLANE].commands,
             in_plane = options_has(options, OPT_PLANE);
  if (id == OPT_START && of_plane && !in_plane) return "without --plane: each pixel is a start";
  if (id == OPT_MARK_ROOTS && in_plane) return "on a parameter plane, where no root has a place";
  if (id == OPT_SURVEY && in_plane)
    return "on a parameter plane, which has the same colours in every view";
  if (id == OPT_BEFORE && !has_memory(options)) return "on a method without memory";
  if (id == OPT_DITHER && options_is(options, OPT_BIT_DEPTH, "16") && options_is(options, id, "on"))
    return "at 16 bits, which have no bands to hide";
  if (id == OPT_BIT_DEPTH && options_is(options, id, "16") && figure_is_wanted(options))
    return "on a figure, which has 8 bits";
  if (id == OPT_COMPRESS && output && figure_is_vector(output)) return "on a PDF or SVG";
  if (id == OPT_COMPRESS && jpeg_is_named(output)) return "on a JPEG";
  if (id == OPT_BIT_DEPTH && options_is(options, id, "16") && jpeg_is_named(output))
    return "on a JPEG, which has 8 bits";
  if ((id == OPT_COMPRESS || id == OPT_RESUME) && video)
    return "on a video: it is for numbered pictures";
  return id == OPT_FPS && output && !video ? "on numbered pictures: it is for a video" : NULL;
}

char *drop_idle_options(struct options *options, const struct options *given, enum command command,
                        bool draws) {
  struct text warnings = {0};
  for (int id = 0; id < OPTION_COUNT; id++) {
    const char *why = options_has(given, id) && options_has(options, id)
                          ? why_idle(id, options, command, draws)
                          : NULL;
    if (why) text_printf(&warnings, "%s has no effect %s\n", OPTIONS[id].flag, why);
    if (why) options_set(options, id, NULL);
  }
  if (options_has(options, OPT_SET)) warn_of_unused(&warnings, given, OPT_SET, options);
  if (options_has(options, OPT_SWEEP)) warn_of_unused(&warnings, given, OPT_SWEEP, options);
  return text_take(&warnings);
}
