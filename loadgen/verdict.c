#include "loadgen/verdict.h"

#include "support/alloc.h"

#include <inttypes.h>

/* Lists the counts that are not 0, as in "3 timed out, 1 lost". */
static void add_part(sw_buffer *list, uint64_t count, const char *what)
{
    if (count > 0) {
        sw_buffer_printf(list, "%s%" PRIu64 " %s", list->size > 0 ? ", " : "", count, what);
    }
}

static void check_clients(const load_report *report, string_list *findings)
{
    const client_counts *clients = &report->clients;
    if (clients->peak < clients->asked) {
        string_list_take(findings, alloc_printf("Only %" PRIu64 " of the %" PRIu64
                                                " clients asked for were connected at once.",
                                                clients->peak, clients->asked));
    }
    if (clients->dropped > 0) {
        string_list_take(findings,
                         alloc_printf("%" PRIu64 " arrivals were never started, because the most "
                                      "clients allowed were already running; raise --clients.",
                                      clients->dropped));
    }
}

static void check_errors(const load_report *report, string_list *findings)
{
    sw_buffer causes = {0};
    for (load_error cause = 0; cause < LOAD_ERROR_COUNT; cause++) {
        add_part(&causes, report->errors[cause], load_error_text(cause));
    }
    if (causes.size > 0) {
        string_list_take(findings,
                         alloc_printf("Clients had errors: %s.", sw_buffer_text(&causes)));
    }
    sw_buffer_free(&causes);
}

static void check_actions(const load_report *report, string_list *findings)
{
    const action_counts *actions = &report->actions;
    if (actions->answered >= actions->planned) {
        return;
    }
    sw_buffer fates = {0};
    add_part(&fates, actions->timed_out, "timed out");
    add_part(&fates, actions->lost, "lost with the connection");
    add_part(&fates, actions->unsent, "never sent");
    string_list_take(findings,
                     alloc_printf("%" PRIu64 " of %" PRIu64 " planned actions got no answer%s%s.",
                                  actions->planned - actions->answered, actions->planned,
                                  fates.size > 0 ? ": " : "", sw_buffer_text(&fates)));
    sw_buffer_free(&fates);
}

/* Such a run has no failed action only because it never came to one. */
static void check_readiness(load_report *report)
{
    if (report->connect.count > 0 && report->ready.count == 0 && !report->partial) {
        string_list_add(&report->reasons, "Clients connected, but none became ready.");
    }
}

static void check_thresholds(load_report *report)
{
    for (size_t i = 0; i < report->threshold_count; i++) {
        const threshold_result *result = &report->thresholds[i];
        if (!result->passed) {
            string_list_take(&report->reasons, alloc_printf("The threshold %s was not met: %s.",
                                                            result->text, result->seen));
        }
    }
    if (report->aborted != NULL) {
        string_list_take(&report->reasons,
                         alloc_printf("The run was stopped early by %s.", report->aborted));
    }
}

/* Gives the reasons why the run says nothing sure about the server. */
static void check_run(load_report *report)
{
    string_list *reasons = &report->reasons;
    if (report->partial) {
        string_list_add(reasons, "The run was interrupted, so these results are partial.");
    } else if (report->clients.peak == 0 && report->clients.connections == 0) {
        string_list_add(reasons, "No client could connect.");
    }
    for (size_t i = 0; i < report->missing.count; i++) {
        string_list_add(reasons, report->missing.items[i]);
    }
    if (report->errors[LOAD_ERROR_OUT_OF_PORTS] > 0 ||
        report->errors[LOAD_ERROR_OUT_OF_FILES] > 0) {
        string_list_add(reasons, "The generator's machine ran out of ports or open files.");
    }
}

/* Returns false if the generator gave out through no fault of the server's. */
static bool check_generator(load_report *report)
{
    if (!report->generator.saturated) {
        return true;
    }
    bool runaway = report->errors[LOAD_ERROR_BUDGET] > 0;
    const char *how = report->generator.reason;
    string_list_take(&report->reasons,
                     alloc_printf("%s%s%s",
                                  runaway ? "The server drove clients past their budget, and that "
                                            "overloaded the generator."
                                          : "The generator, not the server, was the limit.",
                                  how != NULL ? " " : "", how != NULL ? how : ""));
    return runaway;
}

static void add_cautions(load_report *report)
{
    if (report->unasked > 0 && report->scenario == NULL) {
        string_list_take(&report->notes,
                         alloc_printf("The server sent %" PRIu64 " packets unasked. Any packet is "
                                      "taken for an answer, so latency needs a scenario that says "
                                      "what to await (--scenario).",
                                      report->unasked));
    }
    if (report->actions.planned == 0 && report->clients.peak > 0 && !report->partial) {
        string_list_add(&report->notes, "No action was planned, so no latency was measured.");
    }
}

exit_status verdict_judge(load_report *report, const threshold_set *thresholds)
{
    threshold_set_judge(thresholds, report);
    check_run(report);
    bool took_place = report->reasons.count == 0;
    took_place &= check_generator(report);
    check_readiness(report);
    check_thresholds(report);
    string_list *findings = thresholds->count > 0 ? &report->notes : &report->reasons;
    check_clients(report, findings);
    check_errors(report, findings);
    check_actions(report, findings);
    add_cautions(report);
    report->passed = report->reasons.count == 0;
    if (!took_place) {
        return report->partial ? STATUS_INTERRUPTED : STATUS_CANNOT_RUN;
    }
    return report->passed ? STATUS_PASSED : STATUS_FELL_SHORT;
}
