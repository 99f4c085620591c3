#include "apps/explore/work.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "api/output/json.h"
#include "api/stored.h"
#include "apps/explore/asked.h"
#include "core/base/system.h"
#include "render/io/picture_reader.h"

enum { WAIT_MICROSECONDS = 1000 };

/* A job that was not told its threads would read the system's quota for each frame. */
void workshop_init(struct workshop *workshop, const struct options *first, int threads) {
  *workshop = (struct workshop){first};
  AUTO_FREE char *all = string_printf("%d", threads);
  for (int i = 0; i < SLOT_COUNT; i++) {
    basins_job *job = workshop->slots[i].job = memory_checked(basins_new());
    pthread_mutex_init(&workshop->slots[i].lock, NULL);
    basins_keep_model(job, i != SLOT_EXPORT);
    basins_set(job, "threads", i == SLOT_POINTER ? "1" : all);
  }
}

void workshop_clear(struct workshop *workshop) {
  for (int i = 0; i < SLOT_COUNT; i++) {
    basins_free(workshop->slots[i].job);
    options_clear(&workshop->slots[i].last);
    pthread_mutex_destroy(&workshop->slots[i].lock);
  }
}

/* A browser sends nothing while it waits, so a socket that can be read has been closed. */
static bool is_abandoned(const struct request *request) {
  return request->workshop->closing || poll(&(struct pollfd){request->socket, POLLIN}, 1, 0) > 0;
}

static int watch(double done, void *context) {
  const struct request *request = context;
  if (string_starts(request->path, "/export")) request->workshop->exported = done;
  return is_abandoned(request);
}

static void give_options(basins_job *job, const struct options *options) {
  for (int id = 0; id < OPTION_COUNT; id++) {
    if (page_may_give(id)) basins_set(job, OPTIONS[id].name, NULL);
    for (int i = 0; i < options->given[id].count; i++)
      basins_set(job, OPTIONS[id].name, options->given[id].values[i]);
  }
}

static bool set_options(basins_job *job, const struct request *request, long most_side,
                        struct error *error) {
  AUTO(options) options = {0};
  if (!asked_read(&options, &request->body, most_side, error)) return false;
  give_options(job, &options);
  return true;
}

/* A frame must be the command's picture, whatever came before it. But a kept model would lend it
 * the colours of its first view, unless it names a survey, and whatever it leaves out of its last.
 */
static bool set_frame_options(struct slot *slot, const struct request *request,
                              struct error *error) {
  AUTO(options) options = {0};
  if (!asked_read(&options, &request->body, MOST_FRAME_SIDE, error)) return false;
  const char *center = options_text(&options, OPT_CENTER), *span = options_text(&options, OPT_SPAN);
  if (center && span && !options_has(&options, OPT_SURVEY) && !options_has(&options, OPT_PLANE))
    options_give(&options, OPT_SURVEY, string_printf("%s,%s", center, span));
  if (!(center && span) && !options_agree(&options, &slot->last, OPT_CENTER, OPT_SIZE)) {
    basins_keep_model(slot->job, false);
    basins_keep_model(slot->job, true);
  }
  give_options(slot->job, &options);
  options_clear(&slot->last);
  slot->last = options_copy(&options);
  return true;
}

static bool succeeds(basins_status status, const basins_job *job, struct error *error) {
  if (status != BASINS_OK)
    error_set(error, status == BASINS_BAD_INPUT ? STATUS_BAD_INPUT : STATUS_FAILED, "%s",
              basins_message(job));
  return status == BASINS_OK;
}

static bool reply_json(struct reply *reply, const char *json, struct error *error) {
  reply->type = "application/json";
  return buffer_add(&reply->body, json, strlen(json)) || fail(error, "out of memory");
}

static size_t count_in(const char *json, const char *key) {
  return strtoul(strstr(json, key) + strlen(key), NULL, 10);
}

/* The picture's JSON, a null byte, its warnings, a null byte, and its pixels or its data. */
static bool frame(struct reply *reply, struct slot *slot, const struct request *request,
                  struct error *error) {
  basins_job *job = slot->job;
  const bool of_data = string_starts(request->path, "/data");
  /* The pointer's one pixel is to tell which cycle it ends in. */
  const int keep = (of_data ? BASINS_DATA : BASINS_PIXELS) |
                   (string_ends(request->path, "/pointer") ? BASINS_STATISTICS : 0);
  if (!set_frame_options(slot, request, error) ||
      !succeeds(basins_run(job, "render", NULL, keep), job, error))
    return false;
  const char *json = basins_json(job), *warnings = basins_message(job);
  const size_t pixels = count_in(json, "\n  \"width\":") * count_in(json, "\n  \"height\":");
  return (buffer_add(&reply->body, json, strlen(json) + 1) &&
          buffer_add(&reply->body, warnings, strlen(warnings) + 1) &&
          (of_data ? buffer_add(&reply->body, basins_data(job, 0), 2 * sizeof(int32_t) * pixels)
                   : buffer_add(&reply->body, basins_pixels(job, 0), 4 * pixels))) ||
         fail(error, "out of memory");
}

/* An orbit that does not converge has iterates too. */
static bool orbit(struct reply *reply, struct slot *slot, const struct request *request,
                  struct error *error) {
  basins_job *job = slot->job;
  if (!set_options(job, request, 0, error)) return false;
  const basins_status status = basins_solve(job, NULL);
  return basins_json(job) ? reply_json(reply, basins_json(job), error)
                          : succeeds(status, job, error);
}

/* The file loses its name as soon as it is whole, and goes when it has been sent. */
static bool export(struct reply *reply, struct slot *slot, const struct request *request,
                   struct error *error) {
  basins_job *job = slot->job;
  if (!set_options(job, request, MOST_EXPORT_SIDE, error)) return false;
  AUTO_FREE char *folder = system_scratch_folder();
  if (!folder) return fail(error, "cannot make a temporary folder: %s", strerror(errno));
  const char *ending = strrchr(request->path, '.');
  AUTO_FREE char *path = string_printf("%s/basins%s", folder, ending);
  request->workshop->exported = 0;
  const bool ok = succeeds(basins_run(job, "render", path, 0), job, error) &&
                  ((reply->file = open(path, O_RDONLY | O_CLOEXEC)) >= 0 ||
                   fail(error, "cannot read the export: %s", strerror(errno)));
  unlink(path);
  rmdir(folder);
  return ok;
}

static bool list(struct reply *reply, struct slot *slot, const struct request *request,
                 struct error *error) {
  basins_job *job = slot->job;
  return succeeds(basins_list(job, request->path + 1), job, error) &&
         reply_json(reply, basins_json(job), error);
}

/* The page has a size of its own, and draws no figures; but it can pin an orbit. */
static bool is_for_page(enum option_id id) {
  return page_may_give(id) && (OPTIONS[id].commands & FOR_EXPLORE || id == OPT_ORBIT);
}

static bool reply_options(struct reply *reply, const struct options *options, struct error *error) {
  struct json json = json_new();
  json_open(&json, "options", '[', false);
  for (int id = 0; id < OPTION_COUNT; id++)
    for (int i = 0; is_for_page(id) && i < options->given[id].count; i++) {
      json_open(&json, NULL, '[', true);
      json_string(&json, NULL, OPTIONS[id].name);
      json_string(&json, NULL, options->given[id].values[i]);
      json_close(&json);
    }
  AUTO_FREE char *text = json_finish(&json);
  return reply_json(reply, text, error);
}

/* The body is one of our pictures. */
static bool open_picture(struct reply *reply, const struct request *request, struct error *error) {
  AUTO(options) stored = {0};
  AUTO_FREE char *made_by = NULL;
  FILE *file = request->body.size ? fmemopen(request->body.bytes, request->body.size, "rb") : NULL;
  if (!file) return refuse(error, "that file is empty");
  AUTO_FREE char *text = picture_read_settings(file, "that file", error);
  fclose(file);
  return text && settings_parse(&stored, &made_by, text, error) &&
         reply_options(reply, &stored, error);
}

typedef bool job_work(struct reply *reply, struct slot *slot, const struct request *request,
                      struct error *error);

static bool in_slot(enum slot_name slot, job_work *work, struct reply *reply,
                    const struct request *request, struct error *error) {
  pthread_mutex_t *lock = &request->workshop->slots[slot].lock;
  basins_job *job = request->workshop->slots[slot].job;
  while (!is_abandoned(request)) {
    if (pthread_mutex_trylock(lock) == 0) {
      basins_on_progress(job, watch, (void *)request);
      const bool ok = work(reply, request->workshop->slots + slot, request, error);
      pthread_mutex_unlock(lock);
      return ok;
    }
    system_sleep(WAIT_MICROSECONDS);
  }
  return fail(error, "cancelled");
}

bool work_answer(struct reply *reply, const struct request *request, struct error *error) {
  static const struct {
    const char *path;
    job_work *work;
    enum slot_name slot;
  } ROUTES[] = {{"/frame/left", frame, SLOT_LEFT},       {"/frame/right", frame, SLOT_RIGHT},
                {"/data/left", frame, SLOT_LEFT},        {"/data/right", frame, SLOT_RIGHT},
                {"/frame/pointer", frame, SLOT_POINTER}, {"/orbit", orbit, SLOT_POINTER},
                {"/export.png", export, SLOT_EXPORT},    {"/export.pdf", export, SLOT_EXPORT},
                {"/export.jpg", export, SLOT_EXPORT},    {"/methods", list, SLOT_POINTER},
                {"/palettes", list, SLOT_POINTER}};
  for (int i = 0; i < COUNT_OF(ROUTES); i++)
    if (strcmp(request->path, ROUTES[i].path) == 0)
      return in_slot(ROUTES[i].slot, ROUTES[i].work, reply, request, error);
  if (strcmp(request->path, "/start") == 0)
    return reply_options(reply, request->workshop->first, error);
  if (strcmp(request->path, "/open") == 0) return open_picture(reply, request, error);
  if (strcmp(request->path, "/progress") != 0) return refuse(error, "there is no such request");
  AUTO_FREE char *share = string_printf("%d", (int)(100 * request->workshop->exported));
  return reply_json(reply, share, error);
}
