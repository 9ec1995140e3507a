/* Vector files: loading, ordering, and working each vector out to packets. */
#include "conformance/suite/order.h"
#include "conformance/suite/select.h"
#include "conformance/trial.h"
#include "core/client.h"
#include "tests/fuzz/fuzz.h"

/* A vector may do a second's work within its limits, and `each` can make many of one. */
enum { VECTORS_REHEARSED = 2 };

static void rehearse(suite *set)
{
    sw_profile device;
    sw_profile_init(&device, fuzz_constants());
    target nominal;
    target_init(&nominal, fuzz_constants(), &device.features);
    for (size_t i = 0; i < set->count && i < VECTORS_REHEARSED; i++) {
        sw_error error = {0};
        fuzz_accepted(trial_rehearse(&nominal, set->vectors[i], &error), &error);
    }
    target_free(&nominal);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    suite set;
    suite_init(&set);
    sw_error error = {0};
    if (fuzz_accepted(suite_add_text(&set, "fuzz.json", data, size, &error), &error)) {
        rehearse(&set);
        run_order order = {0};
        if (fuzz_accepted(suite_select(&set, &(selection){0}, &error), &error)) {
            fuzz_accepted(run_order_make(&order, &set, &error), &error);
        }
        run_order_free(&order);
    }
    suite_free(&set);
    return 0;
}
