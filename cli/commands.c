#include "cli/commands.h"

#include <string.h>

#include "core/memory.h"

/* clang-format off */
const struct command_entry COMMANDS[] = {
  {"render", FOR_RENDER, command_render, "[render] EQUATION [options] -o out.png",
   "one picture of the complex plane",
   "--poly \"z^6-z+1\" --order 6 -o out.png\n"
   "--func \"z*exp(z)-1\" --order 2 --axes -o lambert.pdf\n"
   "--poly \"z^3-1\" --center -0.8+0.1i --span 1e-50 --snap -o deep.png\n"
   "--from out.png --size 4000 --palette jewel -o print.png\n"},
};
/* clang-format on */

const int COMMAND_COUNT = COUNT_OF(COMMANDS);

const struct command_entry *command_find(const char *name) {
  for (int i = 0; i < COMMAND_COUNT; i++)
    if (strcmp(COMMANDS[i].name, name) == 0) return COMMANDS + i;
  return NULL;
}
