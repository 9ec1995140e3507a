/* A scenario's CSV file, in any encoding. */
#include "core/text.h"
#include "loadgen/value_table.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sw_buffer text = {0};
    value_table rows = {0};
    sw_error error = {0};
    if (fuzz_accepted(sw_text_decode(data, size, &text, &error) &&
                          value_table_read_csv(&rows, "fuzz.csv", sw_buffer_text(&text), &error),
                      &error)) {
        for (size_t i = 0; i < rows.names.count; i++) {
            const char *cell = value_table_cell(&rows, rows.names.items[i], size);
            fuzz_require(cell && strlen(cell) <= VALUE_TABLE_MAX_CELL_SIZE,
                         "every column has a cell for every client");
        }
    }
    value_table_free(&rows);
    sw_buffer_free(&text);
    return 0;
}
