#include "apps/explore/asked.h"

#include "api/inputs.h"

enum { MOST_ORBIT_STEPS = 200, MOST_REPEATED = 1000 };

/* They are those that shape a picture or an orbit. A printed width could set a size without bound.
 */
bool page_may_give(enum option_id id) {
  return id < OPT_Q && id != OPT_WIDTH && OPTIONS[id].commands & (FOR_RENDER | FOR_SOLVE);
}

/* Whether the value is one or two whole numbers, as in 800x600, and none is over `most`. */
static bool is_at_most(const char *value, long most) {
  char *rest = NULL;
  const long first = strtol(value, &rest, 10),
             second = *rest == 'x' ? strtol(rest + 1, &rest, 10) : 0;
  return !*rest && first <= most && second <= most;
}

static bool read_option(struct options *options, const char *name, const char *value,
                        long most_side, struct error *error) {
  const int id = option_find(name, FOR_RENDER, error);
  if (id < 0) return false;
  if (!page_may_give(id) || inputs_names_file(id, value))
    return refuse(error,
                  "the explorer opens no files, and takes only a picture's options: not this %s",
                  OPTIONS[id].flag);
  const long most = id == OPT_SIZE ? most_side : MOST_ORBIT_STEPS;
  if ((id == OPT_SIZE || id == OPT_ITERATIONS) && !is_at_most(value, most))
    return refuse(error, "in the explorer, %s takes whole numbers up to %ld", OPTIONS[id].flag,
                  most);
  if (options->given[id].count > MOST_REPEATED)
    return refuse(error, "%s is given too often", OPTIONS[id].flag);
  options_set(options, id, value);
  return true;
}

bool asked_read(struct options *options, const struct byte_buffer *body, long most_side,
                struct error *error) {
  if (!body->size || body->bytes[body->size - 1]) return refuse(error, "the options are cut short");
  for (const char *name = (const char *)body->bytes, *end = name + body->size; name < end;) {
    const char *value = name + strlen(name) + 1;
    if (value == end) return refuse(error, "an option has no value");
    if (!read_option(options, name, value, most_side, error)) return false;
    name = value + strlen(value) + 1;
  }
  return true;
}
