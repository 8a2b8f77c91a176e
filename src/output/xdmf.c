#include "output/xdmf.h"

#include <string.h>

static void print_text(FILE *file, const char *text)
{
    for (const char *c = text; *c; c++) {
        if (strchr("<>&\"'", *c))
            fprintf(file, "&#%d;", *c);
        else
            fputc((unsigned char)*c < ' ' ? ' ' : *c, file);
    }
}

static void print_view(FILE *file, const int cells[3], const View *view)
{
    const bool vector = view->components == 3;
    fputs("    <Attribute Name=\"", file);
    print_text(file, view->name);
    fprintf(file, "\" AttributeType=\"%s\" Center=\"Cell\">\n", vector ? "Vector" : "Scalar");
    fprintf(file,
            "     <DataItem Format=\"HDF\" NumberType=\"Float\" Precision=\"4\" "
            "Dimensions=\"%d %d %d%s\">result.h5:/",
            cells[2], cells[1], cells[0], vector ? " 3" : "");
    print_text(file, view->path);
    fputs("</DataItem>\n    </Attribute>\n", file);
}

/* Dimensions are listed slowest first, so z y x, but the coordinates come as x, y, z. */
static void print_mesh(FILE *file, const int cells[3])
{
    fprintf(file, "    <Topology TopologyType=\"3DRectMesh\" Dimensions=\"%d %d %d\"/>\n",
            cells[2] + 1, cells[1] + 1, cells[0] + 1);
    fputs("    <Geometry GeometryType=\"VXVYVZ\">\n", file);
    for (int a = 0; a < 3; a++)
        fprintf(file,
                "     <DataItem Format=\"HDF\" NumberType=\"Float\" Precision=\"8\" "
                "Dimensions=\"%d\">result.h5:/grid/%c_m</DataItem>\n",
                cells[a] + 1, "xyz"[a]);
    fputs("    </Geometry>\n", file);
}

/* A viewer steps through results by their time, which must rise. */
static bool frequencies_rise(const Findings *findings)
{
    for (int i = 1; i < findings->count; i++)
        if (!(record_number(findings->results[i], "frequency_hz") >
              record_number(findings->results[i - 1], "frequency_hz")))
            return false;
    return true;
}

static void print_result(FILE *file, const Findings *findings, const ViewList *views, int index,
                         double time)
{
    const int *cells = findings->scene->grid.cells;
    bool begun = false;
    for (int64_t i = 0; i < views->count; i++) {
        if (views->items[i].result != index)
            continue;
        if (!begun) {
            fprintf(file, "   <Grid Name=\"result_%d\" GridType=\"Uniform\">\n", index);
            if (findings->count > 1)
                fprintf(file, "    <Time Value=\"%.15g\"/>\n", time);
            print_mesh(file, cells);
        }
        begun = true;
        print_view(file, cells, &views->items[i]);
    }
    if (begun)
        fputs("   </Grid>\n", file);
}

Status xdmf_write(Stage *stage, const Findings *findings, const ViewList *views)
{
    if (views->count == 0)
        return STATUS_OK;
    FILE *file = NULL;
    TRY(stage_open(stage, "result", ".xdmf", &file));
    const bool series = findings->count > 1, by_frequency = frequencies_rise(findings);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n <Domain>\n", file);
    if (series)
        fputs("  <Grid Name=\"results\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
              file);
    for (int i = 0; i < findings->count; i++) {
        const double frequency = record_number(findings->results[i], "frequency_hz");
        print_result(file, findings, views, i,
                     by_frequency ? frequency / findings->scene->frequency_unit : i);
    }
    if (series)
        fputs("  </Grid>\n", file);
    fputs(" </Domain>\n</Xdmf>\n", file);
    return stage_close(stage, file);
}
