/* Encodings, numbers and tables. */
#include "base/table.h"
#include "base/text.h"
#include "fuzz/exercise.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Bytes text, again;
    if (accepted(text_decode((const char *)data, size, &text))) {
        require(text_decode(text.data, text.size, &again) == STATUS_OK &&
                    strcmp(text.data, again.data) == 0,
                "decoding twice changes nothing");
        free(again.data);
        free(text.data);
    }
    Table table;
    if (accepted(table_parse("f", (const char *)data, size, &table))) {
        require(table.rows > 0 && table.columns > 0, "a table is not empty");
        for (int64_t i = 0; i < table.rows * table.columns; i++)
            require(isfinite(table.values[i]), "values are finite");
        table_destroy(&table);
    }
    return 0;
}
