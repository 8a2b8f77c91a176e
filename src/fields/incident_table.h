/* The incident field of a user's file, interpolated with six points along each axis. Nothing is
 * collective. */
#ifndef VMOM_FIELDS_INCIDENT_TABLE_H
#define VMOM_FIELDS_INCIDENT_TABLE_H

#include "fields/incident.h"

#include <stdio.h>

/* Refuses a file that does not cover the grid, or the points of the scene's outputs. */
Status incident_table_check(const Scene *scene, Report *report);
/* In a stored scene, which lacks the file, the field is nowhere known. */
Incident *incident_table(const SystemInfo *info, const Scene *scene);

/* Writes points that cover all of those as CSV, in metres. The scene needs no study. */
Status incident_points_write(const Scene *scene, FILE *file);

#endif
