/* The steps of steps.scm in libvips, with no cache of operations, and each result written to memory. */

#include <vips/vips.h>

#include "step.h"

static VipsImage *picture;

/* By default libvips cuts a Gaussian off at 1.8 sigmas. This is 3, as in Caper and OpenCV. */
static int blur(VipsImage **out) { return vips_gaussblur(picture, out, setting, "min_ampl", 0.011, NULL); }

/* Leaves the result in images[0], and what led to it in the rest. */
static int build(VipsImage **images) {
    /* With no gap, all of the shrinking is by Lanczos 3, and none by a box filter. */
    if (is("resize")) return vips_resize(picture, images, setting, "gap", 0.0, NULL);
    if (is("rotate") && setting == 90) return vips_rot270(picture, images, NULL);
    /* Bilinear, and grown to hold the corners. */
    if (is("rotate")) return vips_rotate(picture, images, -setting, NULL);
    if (is("blur")) return blur(images);
    /* vips_sharpen is another filter, and slower, as it goes by way of Lab. */
    if (is("sharpen"))
        return blur(&images[1]) || vips_subtract(picture, images[1], &images[2], NULL) ||
               vips_add(picture, images[2], &images[3], NULL) || vips_cast_uchar(images[3], images, NULL);
    if (is("convolve")) {
        int side = setting, sum = 0;
        images[1] = vips_image_new_matrix(side, side);
        for (int row = 0; row < side; row++)
            for (int col = 0; col < side; col++) sum += *VIPS_MATRIX(images[1], col, row) = weight(row, col);
        vips_image_set_double(images[1], "scale", sum);
        /* The default is in floating point, and slower. */
        return vips_conv(picture, images, images[1], "precision", VIPS_PRECISION_INTEGER, NULL);
    }
    if (is("median")) return vips_median(picture, images, setting, NULL);
    if (is("curve")) {
        unsigned char table[256];
        for (int level = 0; level < 256; level++) table[level] = curved(level);
        images[1] = vips_image_new_from_memory_copy(table, 256, 256, 1, 1, VIPS_FORMAT_UCHAR);
        return vips_maplut(picture, images, images[1], NULL);
    }
    /* vips_colourspace has another formula, and is slower. */
    if (is("grey")) {
        images[1] = vips_image_new_matrixv(3, 1, 0.299, 0.587, 0.114);
        return vips_recomb(picture, &images[2], images[1], NULL) || vips_cast_uchar(images[2], images, NULL);
    }
    return -1;
}

static void step(void) {
    VipsImage *images[5] = {NULL};
    if (build(images) || !(images[4] = vips_image_copy_memory(images[0]))) vips_error_exit("%s", name);
    for (int i = 0; i < 5; i++) VIPS_UNREF(images[i]);
}

int main(int argc, char **argv) {
    if (VIPS_INIT(argv[0]) || !prepare(argc, argv)) return 1;
    vips_cache_set_max(0);
    picture = vips_image_new_from_memory(samples, (size_t)height * width * channels, width, height, channels,
                                         VIPS_FORMAT_UCHAR);
    printf("%f\n", milliseconds_each(step, 1));
    return 0;
}
