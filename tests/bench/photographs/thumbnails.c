/* thumbnails SIDE OUTPUT FILE ...
   Writes a thumbnail of each file in turn, with the call that vipsthumbnail makes. */

#include <stdlib.h>
#include <vips/vips.h>

int main(int count, char **words) {
    if (VIPS_INIT(words[0])) vips_error_exit(NULL);
    /* Or it would keep each result, in case the same file is asked for again. */
    vips_cache_set_max(0);
    for (int at = 3; at < count; at++) {
        VipsImage *small;
        if (vips_thumbnail(words[at], &small, atoi(words[1]), "size", VIPS_SIZE_DOWN, NULL) ||
            vips_jpegsave(small, words[2], "Q", 85, NULL))
            vips_error_exit(NULL);
        g_object_unref(small);
    }
    return 0;
}
