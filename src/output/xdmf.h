/* result.xdmf, which tells ParaView and VisIt where the views in result.h5 lie. Not collective. */
#ifndef VMOM_OUTPUT_XDMF_H
#define VMOM_OUTPUT_XDMF_H

#include "output/findings.h"
#include "output/stage.h"
#include "output/views.h"

/* Writes nothing if there are no views. */
Status xdmf_write(Stage *stage, const Findings *findings, const ViewList *views);

#endif
