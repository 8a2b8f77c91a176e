/* Names of units, in any letter case. */
#ifndef VMOM_BASE_UNITS_H
#define VMOM_BASE_UNITS_H

#define LENGTH_UNIT_NAMES "m, cm, mm, um, nm, in, mil"
#define FREQUENCY_UNIT_NAMES "Hz, kHz, MHz, GHz, THz"

/* In metres and in Hz; zero for a name that is no such unit. */
double unit_of_length(const char *name);
double unit_of_frequency(const char *name);

#endif
