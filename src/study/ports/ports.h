/* Antennas. Each item drives one port with 1 V while the others are short circuits. The network
 * follows from those solutions, and the antenna under its real sources is a sum of them. */
#ifndef VMOM_STUDY_PORTS_PORTS_H
#define VMOM_STUDY_PORTS_PORTS_H

#include "study/study.h"

extern const Study ports_study;

#endif
