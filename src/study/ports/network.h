/* The circuit that the ports form with their sources. Matrices are square, in C order, with a row
 * for each responding port. Amplitudes are peak values. No MPI. */
#ifndef VMOM_STUDY_PORTS_NETWORK_H
#define VMOM_STUDY_PORTS_NETWORK_H

#include "base/constants.h"
#include "base/error.h"

typedef struct {
    int count;
    Complex *y, *z, *s; /* of the antenna alone */
    double *reference;  /* of S, in ohms */
    Complex *source_impedance;
} Network;

/* Zeroed. The caller fills in the references and the source impedances, then Y or S. */
Network network_create(int count);
void network_destroy(Network *network);

/* Each derives the other two matrices, and refuses a network for which one does not exist. */
Status network_from_y(Network *network);
Status network_from_s(Network *network);

/* The voltage across a gap for a unit wave into the driven port, with the others matched; and its
 * inverse, the wave into a port for 1 V across the driven gap, with the others short-circuited. */
Complex network_wave_voltage(const Network *network, int port, int driven);
Complex network_voltage_wave(const Network *network, int port, int driven);

/* The largest |S_ij - S_ji|. */
double network_asymmetry(const Network *network);
/* The least eigenvalue of Re Y with its diagonal scaled to one: below zero, some excitation gives
 * power back. A port of negative conductance gives -1. */
double network_passivity(const Network *network);

/* The network under one set of source voltages. Powers are in watts. */
typedef struct {
    Complex *voltage, *current; /* across and through each gap */
    double available; /* to matched loads; an ideal source counts the wave that it sends in */
    double input;     /* from the ideal sources */
    double source;    /* spent in the source impedances */
    double accepted;  /* by the antenna: input - source */
} Drive;

/* The drive must be destroyed even after a refusal. */
Status network_drive(const Network *network, const Complex *source_voltage, Drive *drive);
void drive_destroy(Drive *drive);

#endif
