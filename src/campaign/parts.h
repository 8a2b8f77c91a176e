/* Whether some folders are the parts of one job array, each once and all finished. */
#ifndef VMOM_CAMPAIGN_PARTS_H
#define VMOM_CAMPAIGN_PARTS_H

#include "campaign/manifest.h"

/* Not collective. A refusal names every fault. Where parts disagree, the majority is right. */
Status parts_check(int count, const char *const *folders, const Manifest *manifests);

#endif
