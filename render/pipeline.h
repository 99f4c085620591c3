/* The pixel loop. Threads take bands as they come free, and finished bands are delivered from top
 * to bottom, so only a few are in memory at a time. */
#pragma once

#include "render/band.h"
#include "render/host.h"
#include "render/packer.h"

struct pipeline {
  struct plan *plan;
  const struct painter *painter; /* NULL if no picture is wanted */
  bool pack, best;               /* compress the pixels for a PNG */
  bool keep_ends, detailed;
  /* Called by one thread at a time, in order. */
  bool (*deliver)(void *context, const struct band *band, const struct packed *packed,
                  struct error *error);
  void *context;
  const struct host *host;
};

bool pipeline_run(struct tally *tally, const struct pipeline *pipeline, struct error *error);
