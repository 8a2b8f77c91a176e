#include "fields/cloud.h"

#include "base/alloc.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

static double *place_nodes(double first, int sites, int count)
{
    double *nodes = NEW(double, count);
    const double half = (sites - 1) / 2.0;
    for (int i = 0; i < count; i++)
        nodes[i] = first + (count == sites ? i : half * (1 - cos(PI * (i + 0.5) / count)));
    return nodes;
}

/* [site][node], by the barycentric formula of Chebyshev nodes. */
static double *transfer_matrix(const double *nodes, int count, double first, int sites)
{
    double *matrix = NEW(double, (int64_t)sites *count);
    double *barycentric = NEW(double, count);
    for (int i = 0; i < count; i++)
        barycentric[i] = (i % 2 ? -1 : 1) * sin(PI * (i + 0.5) / count);
    for (int site = 0; site < sites; site++) {
        double *row = matrix + (int64_t)site * count, sum = 0;
        for (int i = 0; i < count; i++) {
            const double distance = first + site - nodes[i];
            row[i] = barycentric[i] / (distance != 0 ? distance : 1e-100);
            sum += row[i];
        }
        for (int i = 0; i < count; i++)
            row[i] /= sum;
    }
    free(barycentric);
    return matrix;
}

/* How one axis goes from this rank's sites to the nodes. */
typedef struct {
    int sites, nodes;
    double *matrix; /* [site][node], or NULL if the sites are nodes, */
    int first;      /* from this one on */
} Transfer;

/* From [site][width] to [node][width]; `out` begins as zeros. */
static void transfer(const Transfer *axis, int64_t width, const Complex *in, Complex *out)
{
    if (!axis->matrix)
        memcpy(out + axis->first * width, in, axis->sites * width * sizeof(Complex));
    else
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, axis->nodes, 2 * (int)width,
                    axis->sites, 1, axis->matrix, axis->nodes, (const double *)in, 2 * (int)width,
                    0, (double *)out, 2 * (int)width);
}

/* Copies one x plane of a component, and tells whether it holds anything. */
static bool copy_plane(const Volume *volume, int component, Box own, int x, Complex *plane)
{
    bool any = false;
    for (int y = 0; y < own.n[1]; y++) {
        const Complex *row = volume_complex(volume, (int[3]){x, own.lo[1] + y, own.lo[2]});
        for (int64_t z = 0; z < own.n[2]; z++) {
            *plane = row[z * volume->components + component];
            any |= *plane++ != 0;
        }
    }
    return any;
}

/* Along y as each plane is read, then along x, and last along z. NULL if there is nothing. */
static Complex *gather_values(const Volume *volume, int component, Box own, const Transfer axes[3])
{
    const int64_t depth = own.n[2], sheet = axes[1].nodes * depth;
    Complex *plane = NEW(Complex, own.n[1] * depth), *along_y = NEW(Complex, own.n[0] * sheet);
    bool any = false;
    for (int x = 0; x < own.n[0]; x++)
        if (copy_plane(volume, component, own, own.lo[0] + x, plane)) {
            transfer(&axes[1], depth, plane, along_y + x * sheet);
            any = true;
        }
    free(plane);
    Complex *values = NULL;
    if (any) {
        const int64_t rows = (int64_t)axes[0].nodes * axes[1].nodes;
        Complex *along_x = NEW(Complex, rows * depth);
        transfer(&axes[0], sheet, along_y, along_x);
        values = NEW(Complex, rows * axes[2].nodes);
        for (int64_t row = 0; row < rows; row++)
            transfer(&axes[2], 1, along_x + row * depth, values + row * axes[2].nodes);
        free(along_x);
    }
    free(along_y);
    return values;
}

Cloud cloud_gather(const Volume *volume, int component, const double offset[3], Box box,
                   const int nodes[3])
{
    Cloud cloud = {0};
    const Box own = box_intersect(box, volume->part);
    if (box_count(own) == 0)
        return cloud;
    Transfer axes[3];
    for (int a = 0; a < 3; a++) {
        cloud.n[a] = min_int(nodes[a], box.n[a]);
        cloud.at[a] = place_nodes(box.lo[a] + offset[a], box.n[a], cloud.n[a]);
        axes[a] = (Transfer){own.n[a], cloud.n[a], NULL, own.lo[a] - box.lo[a]};
        if (cloud.n[a] < box.n[a])
            axes[a].matrix =
                transfer_matrix(cloud.at[a], cloud.n[a], own.lo[a] + offset[a], own.n[a]);
    }
    cloud.values = gather_values(volume, component, own, axes);
    for (int a = 0; a < 3; a++)
        free(axes[a].matrix);
    if (!cloud.values)
        cloud_destroy(&cloud);
    return cloud;
}

void cloud_destroy(Cloud *cloud)
{
    for (int a = 0; a < 3; a++)
        free(cloud->at[a]);
    free(cloud->values);
    *cloud = (Cloud){0};
}
