#include "apps/explore/explore.h"

#include "api/read.h"
#include "apps/cli/commands.h"
#include "apps/cli/terminal.h"

/* A mistake in the options is told here, before a browser opens. */
static bool check_picture(struct invocation *invocation) {
  if (!options_has_any(&invocation->options, OPT_POLY, OPT_MAP)) return true;
  AUTO(scene) scene = {0};
  struct reader reader;
  return reader_init(&reader, &invocation->options, &scene.settings.numbers,
                     invocation->reader.error) &&
         read_scene(&scene.settings, &reader, DEFAULT_SIDE);
}

bool command_explore(struct invocation *invocation, struct error *error) {
  const struct options *options = &invocation->options;
  struct explorer_settings settings = {options, invocation->run.threads,
                                       .opens_browser = !options_has(options, OPT_NO_OPEN)};
  terminal_end_progress();
  const char *port = options_text(options, OPT_PORT);
  if (port && strcmp(port, "0") != 0)
    settings.port = read_count(&invocation->reader, OPT_PORT, UINT16_MAX, 0);
  return invocation->reader.ok && check_picture(invocation) && explore(&settings, error);
}
