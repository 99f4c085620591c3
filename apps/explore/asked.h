/* The options that the page asks for: which it may give, and their bounds. */
#pragma once

#include "api/options.h"
#include "core/base/byte_buffer.h"

enum { MOST_FRAME_SIDE = 6000, MOST_EXPORT_SIDE = 30000 };

bool page_may_give(enum option_id id);
/* The body has names and values in turn, each ended by a null byte. Clear the options whether or
 * not this succeeds. */
bool asked_read(struct options *options, const struct byte_buffer *body, long most_side,
                struct error *error);
