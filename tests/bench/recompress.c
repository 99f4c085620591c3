/* Writes a PNG's pixels again with libpng's defaults, as the measure of file sizes.
 *
 *   recompress in.png out.png
 */
#include <png.h>
#include <stdlib.h>

int main(int count, char **words) {
  png_image image = {.version = PNG_IMAGE_VERSION};
  if (count != 3 || !png_image_begin_read_from_file(&image, words[1])) return 2;
  image.format = PNG_FORMAT_RGB;
  void *pixels = malloc(3UL * image.width * image.height);
  const int ok = pixels && png_image_finish_read(&image, NULL, pixels, 0, NULL) &&
                 png_image_write_to_file(&image, words[2], 0, pixels, 0, NULL);
  free(pixels);
  return !ok;
}
