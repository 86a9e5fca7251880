/* What the C and C++ sides share: the step that they are asked for, and the picture in input.pnm. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "timing.h"

static char name[16];
static double setting;
static int height, width, channels;
static unsigned char *samples;

static int is(const char *step) { return strcmp(name, step) == 0; }

/* A kernel with no symmetry to exploit. */
static int weight(int row, int col) { return (3 * row + col) % 7 - 1; }

static unsigned char curved(int level) { return lround(255 * pow(level / 255.0, 1 / setting)); }

static int prepare(int argc, char **argv) {
    FILE *file = fopen("input.pnm", "rb");
    int kind;
    if (argc != 2 || sscanf(argv[1], "%15s %lf", name, &setting) < 1) return 0;
    if (!file || fscanf(file, "P%d %d %d 255%*c", &kind, &width, &height) != 3) return 0;
    channels = kind == 6 ? 3 : 1;
    size_t size = (size_t)height * width * channels;
    samples = (unsigned char *)malloc(size);
    return samples && fread(samples, 1, size, file) == size;
}
