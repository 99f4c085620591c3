/* What the page can ask for, apart from HTTP. docs/explorer.md lists the requests. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "api/options.h"
#include "basins.h"
#include "core/base/byte_buffer.h"

/* Each job does one thing at a time, and all but the last keep their model for the next. */
enum slot_name { SLOT_LEFT, SLOT_RIGHT, SLOT_POINTER, SLOT_EXPORT, SLOT_COUNT };

struct workshop {
  const struct options *first; /* from the command line */
  struct slot {
    pthread_mutex_t lock;
    basins_job *job;
    struct options last; /* those of its last frame */
  } slots[SLOT_COUNT];
  _Atomic double exported; /* the share of the latest export that is done */
  atomic_bool closing;
};

void workshop_init(struct workshop *workshop, const struct options *first, int threads);
void workshop_clear(struct workshop *workshop);

struct request {
  struct workshop *workshop;
  const char *path;
  struct byte_buffer body;
  int socket; /* the work stops once the other end has closed it */
};

struct reply {
  const char *type;
  struct byte_buffer body;
  int file; /* an open one that is sent instead, or -1 */
};

bool work_answer(struct reply *reply, const struct request *request, struct error *error);
