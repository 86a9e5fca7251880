/* Writes photograph.ppm as progressive.jpg, which Caper cannot do. */

#include <vips/vips.h>

int main(int count, char **words) {
    if (VIPS_INIT(words[0])) vips_error_exit(NULL);
    VipsImage *photograph = vips_image_new_from_file("photograph.ppm", NULL);
    if (!photograph || vips_jpegsave(photograph, "progressive.jpg", "Q", 85, "interlace", TRUE, NULL))
        vips_error_exit(NULL);
    return 0;
}
