#include <errno.h>
#include <omp.h>
#include <string.h>

#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/terminal.h"
#include "core/limits.h"

static bool run(struct invocation *invocation, int count, char **words, struct error *error) {
  const struct command_entry *command = NULL;
  const struct options *options = &invocation->options;
  if (!arguments_read(invocation, &command, count, words, error)) return false;
  if (count == 1 || options_has(options, OPT_HELP)) {
    help_print(command);
    return true;
  }
  if (options_has(options, OPT_VERSION)) return puts("basins " BASINS_VERSION) >= 0;
  int threads = omp_get_max_threads();
  if (!arguments_complete(invocation, &command, error) ||
      !options_integer(&threads, 1, MAX_THREADS, options, OPT_THREADS, error))
    return false;
  omp_set_num_threads(threads);
  if (!options_has(options, OPT_QUIET)) terminal_show_progress();
  return command->run(invocation, error);
}

int main(int count, char **words) {
  struct invocation invocation = {.host = terminal_open()};
  struct error error = {STATUS_FAILED, "cannot write standard output"};
  bool ok = run(&invocation, count, words, &error);
  terminal_end_progress();
  if (ok && (fflush(stdout) != 0 || ferror(stdout)))
    ok = fail(&error, "cannot write standard output: %s", strerror(errno));
  if (!ok) fprintf(stderr, "basins: %s\n", error.message);
  options_clear(&invocation.options);
  return ok ? 0 : error.status == STATUS_BAD_INPUT ? 2 : 1;
}
