/* The baseline for functions: Newton's method in C99 complex with derivatives written by hand, an
 * OpenMP row loop, and libpng at its defaults.
 *
 *   function_baseline out.png SIZE sine|lambert     view [-2,2]^2, 100 steps, tolerance 1e-6
 */
#include <complex.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_STEPS = 100 };

static double complex sine_step(double complex z) { return (csin(z) - 1) / ccos(z); }

static double complex lambert_step(double complex z) {
  const double complex power = cexp(z);
  return (z * power - 1) / ((z + 1) * power);
}

static void paint(unsigned char *pixel, double complex z, double complex (*step)(double complex)) {
  for (int n = 0; n < MAX_STEPS; n++) {
    const double complex move = step(z);
    const double norm = creal(move) * creal(move) + cimag(move) * cimag(move);
    if (!isfinite(norm)) return;
    z -= move;
    if (norm >= 1e-12) continue;
    const double hue = creal(z) + 2 * cimag(z), shade = exp(-0.05 * n);
    for (int c = 0; c < 3; c++) pixel[c] = (unsigned char)(shade * (150 + 100 * cos(hue + 2 * c)));
    return;
  }
}

int main(int count, char **words) {
  if (count != 4) return 2;
  const int size = (int)strtol(words[2], NULL, 10);
  double complex (*step)(double complex) = strcmp(words[3], "sine") ? lambert_step : sine_step;
  unsigned char *rgb = calloc((size_t)size * size, 3);
  if (!rgb) return 1;
#pragma omp parallel for schedule(dynamic, 4)
  for (int y = 0; y < size; y++)
    for (int x = 0; x < size; x++)
      paint(rgb + 3 * ((size_t)y * size + x),
            -2 + (x + 0.5) * 4 / size + I * (2 - (y + 0.5) * 4 / size), step);
  png_image image = {
      .version = PNG_IMAGE_VERSION, .width = size, .height = size, .format = PNG_FORMAT_RGB};
  const int written = png_image_write_to_file(&image, words[1], 0, rgb, 0, NULL);
  free(rgb);
  return !written;
}
