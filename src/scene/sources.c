#include "scene/sources.h"

#include "base/alloc.h"

#include <math.h>

const char *const sources_keys[] = {"plane_wave", "gaussian_beam", "dipoles", "incident_field",
                                    NULL};

/* Powers go as the square of an amplitude, and must stay well within the range of a double. */
static Status check_amplitude(const Node *node, const char *what, double size)
{
    if (size == 0)
        return REFUSE(node, "has no field: %s zero", what);
    if (size < 1e-30 || size > 1e30)
        return REFUSE(node, "its amplitude must be between 1e-30 and 1e30, got %g", size);
    return STATUS_OK;
}

static Status read_wave(Node *node, PlaneWave *wave)
{
    Node *e_phi = node_at(node, "e_phi");
    *wave = (PlaneWave){.theta = PI, .e_theta = node_given(e_phi) ? 0 : 1};
    TRY(read_map(node, OPTIONAL));
    TRY(read_between(node_at(node, "theta"), ANGLE, -36000, 36000, &wave->theta));
    TRY(read_between(node_at(node, "phi"), ANGLE, -36000, 36000, &wave->phi));
    TRY(read_complex(node_at(node, "e_theta"), OPTIONAL, &wave->e_theta));
    TRY(read_complex(e_phi, OPTIONAL, &wave->e_phi));
    TRY(refuse_unknown_keys(node, true));
    return check_amplitude(node, "e_theta and e_phi are both",
                           hypot(cabs(wave->e_theta), cabs(wave->e_phi)));
}

static Status read_waves(Node *list, Sources *sources)
{
    TRY(read_list(list, node_given(list) ? REQUIRED : OPTIONAL, SOURCES_MAX_WAVES));
    sources->wave_count = node_count(list);
    sources->waves = NEW(PlaneWave, sources->wave_count);
    for (int i = 0; i < sources->wave_count; i++)
        TRY(read_wave(node_item(list, i), &sources->waves[i]));
    return STATUS_OK;
}

static Status read_beams(Node *list, Sources *sources)
{
    TRY(read_list(list, node_given(list) ? REQUIRED : OPTIONAL, SOURCES_MAX_WAVES));
    sources->beam_count = node_count(list);
    sources->beams = NEW(Beam, sources->beam_count);
    for (int i = 0; i < sources->beam_count; i++) {
        Node *node = node_item(list, i), *waist = node_at(node, "waist");
        Beam *beam = &sources->beams[i];
        TRY(read_vector(node_at(node, "focus"), LENGTH, beam->focus));
        TRY(read_wave(node, &beam->at_focus));
        TRY(read_number(waist, REQUIRED | POSITIVE | LENGTH, &beam->waist));
    }
    return STATUS_OK;
}

/* An axis by name, or any vector. */
static Status read_direction(const Node *node, double direction[3])
{
    if (node->kind != NODE_LIST) {
        int axis = 0;
        TRY(read_axis(node, REQUIRED, &axis));
        direction[axis] = 1;
        return STATUS_OK;
    }
    TRY(read_vector(node, REQUIRED, direction));
    const double length = hypot(hypot(direction[0], direction[1]), direction[2]);
    if (length == 0)
        return REFUSE(node, "must not be zero");
    for (int a = 0; a < 3; a++)
        direction[a] /= length;
    return STATUS_OK;
}

static Status read_dipole(Node *node, Dipole *dipole)
{
    double direction[3] = {0};
    Complex moment = 0;
    dipole->place = node_place(node);
    Node *position = node_at(node, "position"), *along = node_at(node, "direction");
    Node *size = node_at(node, "moment");
    TRY(read_map(node, REQUIRED));
    TRY(refuse_unknown_keys(node, false));
    TRY(read_vector(position, REQUIRED | LENGTH, dipole->position));
    TRY(read_direction(along, direction));
    TRY(read_complex(size, REQUIRED, &moment));
    for (int a = 0; a < 3; a++)
        dipole->moment[a] = moment * direction[a];
    return check_amplitude(node, "its moment is", cabs(moment));
}

static Status read_dipoles(Node *list, Sources *sources)
{
    TRY(read_list(list, node_given(list) ? REQUIRED : OPTIONAL, SOURCES_MAX_DIPOLES));
    sources->dipole_count = node_count(list);
    sources->dipoles = NEW(Dipole, sources->dipole_count);
    for (int i = 0; i < sources->dipole_count; i++)
        TRY(read_dipole(node_item(list, i), &sources->dipoles[i]));
    return STATUS_OK;
}

static Status read_sampled(Reader *reader, Node *node, Sources *sources)
{
    if (!node_given(node))
        return STATUS_OK;
    Node *name = node_at(node, "file");
    TRY(read_map(node, REQUIRED));
    TRY(refuse_unknown_keys(node, false));
    if (reader->scene->frequency_count > 1)
        return REFUSE(node, "holds the field at one frequency, and the scene has %d",
                      reader->scene->frequency_count);
    sources->sampled_place = node_place(node);
    NamedFile file;
    Status status = read_file(reader, name, SAMPLED_MAX_BYTES, &file);
    if (status == STATUS_OK && file.bytes.data)
        status =
            node_blame(name, sampled_field_parse(file.path, &file.bytes, reader->scene->length_unit,
                                                 &sources->sampled));
    named_file_destroy(&file);
    return status;
}

Status sources_read(Reader *reader, Node *root)
{
    Sources *sources = reader->scene->sources = NEW(Sources, 1);
    TRY(read_waves(node_at(root, "plane_wave"), sources));
    TRY(read_beams(node_at(root, "gaussian_beam"), sources));
    TRY(read_dipoles(node_at(root, "dipoles"), sources));
    return read_sampled(reader, node_at(root, "incident_field"), sources);
}

void sources_destroy(Sources *sources)
{
    if (!sources)
        return;
    for (int i = 0; i < sources->dipole_count; i++)
        free(sources->dipoles[i].place);
    free(sources->waves);
    free(sources->beams);
    free(sources->dipoles);
    free(sources->sampled_place);
    sampled_field_destroy(&sources->sampled);
    free(sources);
}
