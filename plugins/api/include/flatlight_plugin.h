/* The plugin interface of flatlight, for C99 and C++.
 *
 * Export `flatlight_plugin` from a shared library. Each side frees only its own memory: arguments
 * are borrowed for the call, and results go to a callback that copies them. Nothing may unwind
 * across the boundary. Strings are UTF-8. */
#ifndef FLATLIGHT_PLUGIN_H
#define FLATLIGHT_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#define FLATLIGHT_ABI_VERSION 1u
#define FLATLIGHT_NONE 0xffffffffu /* no wall, or no cell */
#define FLATLIGHT_MAX_COUNTERS 4

/* What a call returns. Before either failure, call the job's `fail`. */
#define FLATLIGHT_OK 0u
#define FLATLIGHT_FAILED 1u
#define FLATLIGHT_BAD_OPTIONS 2u

#define FLATLIGHT_ROLE_FIXED 0   /* must stay, bit for bit */
#define FLATLIGHT_ROLE_JOINT 1   /* between collinear walls of one material: may slide or go */
#define FLATLIGHT_ROLE_STEINER 2 /* added by a preprocessor */

/* A mesh edge on a wall or on the border. The edges of one line form a straight chain between two
 * fixed vertices. */
typedef struct FlatlightConstraint {
    uint32_t ends[2];
    uint32_t line;
} FlatlightConstraint;

/* A triangulation of a convex domain, in the scene's units. */
typedef struct FlatlightMesh {
    const double (*points)[2];
    const uint8_t *roles;
    size_t point_count;
    const uint32_t (*triangles)[3]; /* each of positive signed area */
    size_t triangle_count;
    const FlatlightConstraint *constraints;
    size_t constraint_count;
} FlatlightMesh;

/* Walls meet only at their ends. */
typedef struct FlatlightWall {
    double a[2];
    double b[2];
} FlatlightWall;

typedef struct FlatlightRay {
    double origin[2];    /* may be anywhere */
    double direction[2]; /* a unit vector */
    double limit;        /* walls farther than this are missed */
    uint32_t cell;       /* what the previous hit gave for this side of the wall, or NONE */
    uint32_t wall;       /* the wall that the ray leaves and must not hit, or NONE */
} FlatlightRay;

typedef struct FlatlightHit {
    double distance;
    uint32_t wall; /* NONE for a miss */
    /* Any numbers, or NONE. The first comes back as the cell of a ray that leaves on the side where
     * (b - a) x direction is positive, the second for the other side. */
    uint32_t cells[2];
} FlatlightHit;

/* What the host offers during a call, to any thread. */
typedef struct FlatlightJob {
    const char *options; /* RON text; "()" when there are none */
    uint64_t seed;
    uint32_t threads;
    void *context; /* the first argument of the functions below */
    uint32_t (*cancelled)(void *context); /* nonzero once the user wants the best result so far */
    void (*progress)(void *context, double fraction, double weight);
    void (*fail)(void *context, const char *message);
    void (*deliver)(void *context, const FlatlightMesh *mesh);
} FlatlightJob;

/* All that a plugin supplies. It must stay valid for ever. */
typedef struct FlatlightPlugin {
    uint32_t abi_version; /* FLATLIGHT_ABI_VERSION */
    const char *name;
    const char *version;
    const char *summary;
    const char *options; /* described one a line */

    /* Rewrites a mesh and passes the result to `deliver`. NULL without a preprocessor. */
    uint32_t (*preprocess)(const FlatlightMesh *mesh, const FlatlightJob *job);

    /* Builds an accelerator into *built. NULL without one; otherwise the next three are needed. */
    uint32_t (*build)(const FlatlightWall *walls, size_t count, const FlatlightJob *job,
                      void **built);
    /* Writes a hit for each ray, and adds each ray's operations to `counts` unless that is NULL.
     * Several threads call it at once. */
    uint32_t (*intersect)(const void *built, const FlatlightRay *rays, FlatlightHit *hits,
                          uint32_t (*counts)[FLATLIGHT_MAX_COUNTERS], size_t count,
                          const FlatlightJob *job);
    size_t (*bytes)(const void *built);
    void (*destroy)(void *built);
    const char *counters[FLATLIGHT_MAX_COUNTERS]; /* their names, then NULLs */
} FlatlightPlugin;

#ifdef __cplusplus
extern "C"
#endif
#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
const FlatlightPlugin *flatlight_plugin(void);

#endif
