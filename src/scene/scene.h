/* A validated, read-only scene, in SI and radians, and the same on every rank. */
#ifndef VMOM_SCENE_SCENE_H
#define VMOM_SCENE_SCENE_H

#include "base/files.h"
#include "base/report.h"
#include "geometry/grid.h"
#include "geometry/shape.h"
#include "material/material.h"

#include <mpi.h>

enum { SCENE_MAX_BODIES = 30000 }; /* a body's index fits 16 bits */

typedef enum { SCHEME_EDGE, SCHEME_VOXEL } SchemeKind;
typedef enum { WALL_NONE, WALL_ELECTRIC, WALL_MAGNETIC } Wall;
typedef enum {
    STUDY_NONE,
    STUDY_SCATTERING,
    STUDY_PORTS,
    STUDY_THERMAL,
    STUDY_WAVEGUIDE
} StudyKind;
typedef enum { PRECOND_AUTO, PRECOND_NONE, PRECOND_METAL, PRECOND_SPARSE } PreconditionerKind;
typedef enum { PRECISION_AUTO, PRECISION_DOUBLE, PRECISION_MIXED } PrecisionKind;

/* A shape with its filling. */
typedef struct {
    char *name;
    char *place; /* "scene.yaml:12: shapes[0]", to begin a message with */
    Shape *shape;
    int32_t first_region;
    double temperature; /* its own, or NaN */
    bool is_port;
} Body;

typedef struct {
    double tolerance;
    int max_iterations;
    PreconditionerKind preconditioner;
    PrecisionKind precision;
} SolverSettings;

/* Each is defined in the header of its own section: scene/sources.h, and so on. */
typedef struct Sources Sources;
typedef struct Ports Ports;
typedef struct Thermal Thermal;
typedef struct Waveguide Waveguide;
typedef struct Outputs Outputs;

typedef struct Scene {
    char *path;
    char *text;                   /* the scene as YAML, with every override applied */
    uint64_t fingerprint;         /* of all that decides a solution, the files it names included */
    uint64_t outputs_fingerprint; /* of `outputs`, which the other leaves out */
    double length_unit, frequency_unit; /* in metres and Hz */

    int frequency_count;
    double *frequencies;       /* distinct, in the order written */
    double adaptive_tolerance; /* on S; zero solves every frequency */

    Grid grid;          /* all zero in the waveguide study */
    bool grid_is_fixed; /* by `size` or a file, rather than fitted to the shapes */
    char *grid_file;    /* or NULL */
    SchemeKind scheme;
    bool smoothing;
    Wall walls[3]; /* on the grid's central plane across each axis */

    int material_count; /* those named or written inline, and the built-in ones in use */
    Material **materials;
    int32_t graded_count; /* the distinct values of permittivity arrays */
    Material **graded;
    const Material *background;

    int body_count; /* the shapes in order, then the ports */
    Body *bodies;
    int32_t region_count;
    const Material **region_materials;

    StudyKind study;
    Sources *sources; /* these four are NULL outside their study */
    Ports *ports;
    Thermal *thermal;
    Waveguide *waveguide;
    Outputs *outputs;
    SolverSettings solver;
} Scene;

/* Collective. Rank 0 reads the scene and the files it names. Each override is "key.path=value". */
Status scene_load(MPI_Comm comm, const char *path, int override_count, const char *const *overrides,
                  Report *report, Scene **scene);
/* The same from text, with `path` for messages and for the files it names. Collective only if
 * `files` is; NULL reads them on this rank. */
Status scene_parse(const char *text, const char *path, const FileSource *files, int override_count,
                   const char *const *overrides, Report *report, Scene **scene);

/* What a result remembers of the files that its scene named. */
typedef struct {
    Grid grid;
    SchemeKind scheme;
    int frequency_count;
    const Complex *background; /* scene_background_eps at each of the scene's frequencies */
} SceneFacts;

/* For deriving new outputs from a stored result. Not collective, and opens no file: an imported
 * shape becomes a point of one region, a material from a file has a NaN permittivity unless it is
 * the background, and the fingerprint is zero. */
Status scene_parse_stored(const char *text, const char *path, const SceneFacts *facts,
                          int override_count, const char *const *overrides, Report *report,
                          Scene **scene);
void scene_destroy(Scene *scene);

/* Relative to vacuum. These cannot fail at the scene's frequencies, which were checked. */
Complex scene_background_eps(const Scene *scene, double frequency);
/* Fills one value for each region. */
void scene_region_eps(const Scene *scene, double frequency, Complex *eps);

int scene_region_body(const Scene *scene, int32_t region);

#endif
