#include "conformance/prepare.h"

#include "conformance/trial.h"
#include "core/client.h"
#include "support/alloc.h"

static bool prepare_added(suite *set, const sw_constants *constants, sw_error *error)
{
    sw_profile device;
    sw_profile_init(&device, constants);
    target nominal;
    target_init(&nominal, constants, &device.features);
    bool good = true;
    for (size_t i = 0; good && i < set->count; i++) {
        good = trial_rehearse(&nominal, set->vectors[i], error);
    }
    target_free(&nominal);
    return good && suite_add_standard(set, error);
}

bool prepare_suite(suite *set, const char *const *paths, size_t count,
                   const sw_constants *constants, sw_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!suite_add_path(set, paths[i], error)) {
            return false;
        }
    }
    return prepare_added(set, constants, error);
}

static char *constants_digest(const sw_constants *constants)
{
    sw_buffer text = {0};
    sw_constants_write(constants, &text);
    struct sha256_ctx digest;
    sha256_init(&digest);
    sha256_update(&digest, text.size, text.data);
    sw_buffer_free(&text);
    return digest_text(digest);
}

void prepare_certificate(conformance_report *report, const suite *set, const char *const *paths,
                         size_t count, const sw_constants *constants)
{
    sw_buffer names = {0};
    for (size_t i = 0; i < count; i++) {
        sw_buffer_printf(&names, "%s%s", i > 0 ? ", " : "", paths[i]);
    }
    sw_buffer_puts(&names, count == 0 ? "standard" : "");
    report->suite = alloc_take(&names);
    report->suite_digest = digest_text(set->digest);
    report->constants_digest = constants_digest(constants);
    report->version = alloc_text(SWIMTEST_VERSION);

    bool filtered = false;
    for (size_t i = 0; i < set->count && set->vectors[i]->requested; i++) {
        const vector *each = set->vectors[i];
        if (each->selected || !each->attended) {
            report->suite_size++;
            filtered = filtered || !each->selected || each->case_selected != NULL;
        }
    }
    bool failed = false;
    for (size_t i = 0; i < report->result_count; i++) {
        verdict given = report->results[i].verdict;
        failed = failed || verdict_is_failure(given);
    }
    const char *shortfall = count > 0  ? "Only the standard set certifies a client."
                            : filtered ? "A filtered run certifies nothing."
                            : failed   ? "A run with known failures certifies nothing."
                                       : NULL;
    report->certified = report->passed && shortfall == NULL;
    if (report->passed && shortfall != NULL) {
        string_list_add(&report->notes, shortfall);
    }
}
