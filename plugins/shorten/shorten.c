/* An example preprocessor in plain C: flips every edge whose other diagonal is shorter.
 *
 *     cc -O2 -shared -fPIC -I plugins/api/include plugins/shorten/shorten.c -o libshorten.so
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "flatlight_plugin.h"

/* One triangle's use of an edge, or a constraint on it. */
typedef struct {
    uint32_t low, high;
    uint32_t triangle; /* FLATLIGHT_NONE for a constraint */
    uint32_t corner;   /* the one opposite the edge */
} Use;

static Use use_of(uint32_t a, uint32_t b, uint32_t triangle, uint32_t corner) {
    return (Use){a < b ? a : b, a < b ? b : a, triangle, corner};
}

static int same_edge(const Use *a, const Use *b) { return a->low == b->low && a->high == b->high; }

static int by_edge(const void *first, const void *second) {
    const Use *a = first, *b = second;
    if (a->low != b->low) return a->low < b->low ? -1 : 1;
    if (a->high != b->high) return a->high < b->high ? -1 : 1;
    return (a->triangle > b->triangle) - (a->triangle < b->triangle);
}

static double squared_length(const double *a, const double *b) {
    return (b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]);
}

/* Positive by far more than rounding, since the host checks with exact arithmetic. */
static int is_sound(const double *a, const double *b, const double *c) {
    double area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    return area > 1e-9 * (squared_length(a, b) + squared_length(a, c));
}

/* Flips each triangle at most once, so that `uses` stays true. Returns the number of flips. */
static size_t sweep(const FlatlightMesh *mesh, uint32_t (*triangles)[3], Use *uses, char *flipped) {
    size_t count = 0, flips = 0;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        for (uint32_t i = 0; i < 3; i++)
            uses[count++] = use_of(triangles[t][(i + 1) % 3], triangles[t][(i + 2) % 3], t, i);
    for (size_t i = 0; i < mesh->constraint_count; i++) {
        const uint32_t *ends = mesh->constraints[i].ends;
        uses[count++] = use_of(ends[0], ends[1], FLATLIGHT_NONE, 0);
    }
    qsort(uses, count, sizeof *uses, by_edge);
    memset(flipped, 0, mesh->triangle_count);

    for (size_t i = 0; i + 1 < count; i++) {
        const Use *near = &uses[i], *far = &uses[i + 1];
        int is_constrained =
            far->triangle == FLATLIGHT_NONE || (i + 2 < count && same_edge(near, &uses[i + 2]));
        if (!same_edge(near, far) || is_constrained) continue;
        if (flipped[near->triangle] || flipped[far->triangle]) continue;
        uint32_t *one = triangles[near->triangle], *other = triangles[far->triangle];
        uint32_t apex = one[near->corner], opposite = other[far->corner];
        uint32_t from = one[(near->corner + 1) % 3], to = one[(near->corner + 2) % 3];
        const double (*p)[2] = mesh->points;
        if (squared_length(p[apex], p[opposite]) >= squared_length(p[from], p[to])) continue;
        if (!is_sound(p[apex], p[from], p[opposite]) || !is_sound(p[apex], p[opposite], p[to]))
            continue;
        one[(near->corner + 2) % 3] = opposite;
        other[(far->corner + 2) % 3] = apex;
        flipped[near->triangle] = flipped[far->triangle] = 1;
        flips++;
    }
    return flips;
}

static uint32_t preprocess(const FlatlightMesh *mesh, const FlatlightJob *job) {
    int sweeps = 100;
    char end = 0;
    if (sscanf(job->options, " ( %c", &end) != 1 || end != ')') {
        int fields = sscanf(job->options, " ( sweeps : %6d %c", &sweeps, &end);
        if (fields == 2 && end == ',') sscanf(job->options, " ( sweeps : %*d , %c", &end);
        if (fields != 2 || end != ')' || sweeps < 0) {
            job->fail(job->context, "expected (sweeps: N), with N a whole number from 0");
            return FLATLIGHT_BAD_OPTIONS;
        }
    }

    uint32_t (*triangles)[3] = malloc(mesh->triangle_count * sizeof *triangles);
    Use *uses = malloc((3 * mesh->triangle_count + mesh->constraint_count) * sizeof *uses);
    char *flipped = malloc(mesh->triangle_count);
    uint32_t status = FLATLIGHT_OK;
    if (triangles && uses && flipped) {
        memcpy(triangles, mesh->triangles, mesh->triangle_count * sizeof *triangles);
        for (int done = 0; done < sweeps && !job->cancelled(job->context); done++)
            if (sweep(mesh, triangles, uses, flipped) == 0) break;
        FlatlightMesh result = *mesh;
        result.triangles = (const uint32_t (*)[3])triangles;
        job->deliver(job->context, &result);
    } else {
        job->fail(job->context, "out of memory");
        status = FLATLIGHT_FAILED;
    }
    free(triangles);
    free(uses);
    free(flipped);
    return status;
}

const FlatlightPlugin *flatlight_plugin(void) {
    static const FlatlightPlugin plugin = {
        .abi_version = FLATLIGHT_ABI_VERSION,
        .name = "shorten",
        .version = "0.1.0",
        .summary = "Flips every edge whose other diagonal is shorter",
        .options = "sweeps: the most sweeps over the mesh (default 100)",
        .preprocess = preprocess,
    };
    return &plugin;
}
