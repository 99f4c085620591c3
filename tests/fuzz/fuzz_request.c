/* What the explorer's page can ask for. The first byte chooses the request, and the rest is its
 * body, with line ends for null bytes. The jobs last from one input to the next, as they do in the
 * server. */
#include <sys/timerfd.h>
#include <unistd.h>

#include "apps/explore/work.h"

enum { PATIENCE_NANOSECONDS = 150000000 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
  static const char *const PATHS[] = {"/frame/left", "/data/left", "/orbit",         "/export.png",
                                      "/export.jpg", "/open",      "/frame/pointer", "/methods"};
  static const char SMALL[] = "size\0"
                              "5x4";
  static const struct options FIRST;
  static struct workshop workshop;
  if (!workshop.first) workshop_init(&workshop, &FIRST, 1);
  if (!count) return 0;
  /* A timer that has run out can be read, and so stands in for a socket that has been closed. */
  struct request request = {&workshop, PATHS[bytes[0] % COUNT_OF(PATHS)],
                            .socket = timerfd_create(CLOCK_MONOTONIC, 0)};
  timerfd_settime(request.socket, 0, &(struct itimerspec){.it_value.tv_nsec = PATIENCE_NANOSECONDS},
                  NULL);
  const bool has_options = strcmp(request.path, "/open") != 0;
  if (has_options) buffer_add(&request.body, SMALL, sizeof SMALL);
  for (size_t i = 1; i < count; i++)
    buffer_add(&request.body, has_options && bytes[i] == '\n' ? (const uint8_t *)"" : bytes + i, 1);
  struct reply reply = {.file = -1};
  work_answer(&reply, &request, &(struct error){0});
  if (reply.file >= 0) close(reply.file);
  close(request.socket);
  byte_buffer_clear(&reply.body);
  byte_buffer_clear(&request.body);
  return 0;
}
