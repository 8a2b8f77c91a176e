/* An error as JSON, taken apart so that an editor can show it beside its key. */
#ifndef VMOM_API_REFUSAL_H
#define VMOM_API_REFUSAL_H

#include "api/handle.h"

/* The caller releases it. */
json_t *refusal_json(const char *message, const Vmom *vmom);

#endif
