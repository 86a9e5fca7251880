/* retouch MARGIN OUTPUT FILE
   Cuts a margin off each edge, shrinks by a tenth and sharpens. These are the steps with which
   libvips's makers measure its speed and memory. */

#include <stdlib.h>
#include <vips/vips.h>

int main(int count, char **words) {
    if (VIPS_INIT(words[0])) vips_error_exit(NULL);
    int margin = atoi(words[1]);
    VipsImage *weights = vips_image_new_matrixv(3, 3, -1., -1., -1., -1., 16., -1., -1., -1., -1.);
    vips_image_set_double(weights, "scale", 8);
    VipsImage *whole = vips_image_new_from_file(words[3], "access", VIPS_ACCESS_SEQUENTIAL, NULL);
    VipsImage *trimmed, *shrunk, *sharp;
    if (!whole ||
        vips_crop(whole, &trimmed, margin, margin, whole->Xsize - 2 * margin,
                  whole->Ysize - 2 * margin, NULL) ||
        vips_reduce(trimmed, &shrunk, 1 / 0.9, 1 / 0.9, "kernel", VIPS_KERNEL_LINEAR, NULL) ||
        vips_conv(shrunk, &sharp, weights, "precision", VIPS_PRECISION_INTEGER, NULL) ||
        vips_tiffsave(sharp, words[2], NULL))
        vips_error_exit(NULL);
    return 0;
}
