/* Tables and spectra as CSV, by the rules in base/record.h. Nothing here is collective. */
#ifndef VMOM_OUTPUT_CSV_H
#define VMOM_OUTPUT_CSV_H

#include "output/findings.h"
#include "output/stage.h"

/* Each table of a result, as "<parent path>.<index>.csv". */
Status csv_write_result(Stage *stage, int index, const Record *result);
/* spectrum.csv and the run's own tables. A lone result's tables lose their index. */
Status csv_write_run(Stage *stage, const Findings *findings);

#endif
