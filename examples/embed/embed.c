/* Draws a picture and solves an equation through the library.
 *
 *   cc embed.c $(pkg-config --cflags --libs basins) -o embed && ./embed out.png
 */
#include <basins.h>
#include <stdio.h>

static int show_progress(double done, void *context) {
  fprintf(context, "\r%3.0f%%", 100 * done);
  return 0; /* nonzero would cancel */
}

int main(int count, char **words) {
  basins_job *job = basins_new();
  if (!job) return 1;
  basins_on_progress(job, show_progress, stderr);
  basins_status status = basins_equation(job, "z^6 - z + 1");
  if (!status) status = basins_set(job, "order", "6");
  if (!status) status = basins_render_file(job, count > 1 ? words[1] : "out.png");
  fprintf(stderr, "\n%s", basins_message(job));
  if (!status) status = basins_solve(job, "1 + i/4");
  if (!status) printf("a root: %s\n", basins_root(job, 0, NULL, NULL, NULL));
  basins_free(job);
  return (int)status;
}
