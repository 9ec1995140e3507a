#include "reports/stored.h"

#include "reports/conformance_json.h"
#include "reports/load_json.h"

static const char *const kinds[] = {
    [STORED_CONFORMANCE] = "conformance", [STORED_LOAD] = "load", NULL};

static bool read_document(stored_report *stored, const document *doc, sw_error *error)
{
    if (json_object_get(doc->root, "kind") == NULL) {
        return document_fail(doc, doc->root, error, "not a swimtest report: it has no \"kind\"");
    }
    int kind = 0;
    if (!document_get_choice(doc, doc->root, "kind", kinds, &kind, error)) {
        return false;
    }
    stored->kind = (stored_kind)kind;
    return stored->kind == STORED_LOAD ? load_json_read(&stored->load, doc, error)
                                       : conformance_json_read(doc, &stored->conformance, error);
}

bool stored_report_load(stored_report *stored, const char *path, sw_error *error)
{
    *stored = (stored_report){0};
    document doc;
    if (!document_load(&doc, path, LOAD_JSON_MAX_SIZE, error)) {
        return false;
    }
    bool ok = read_document(stored, &doc, error);
    document_free(&doc);
    return ok;
}

void stored_report_free(stored_report *stored)
{
    conformance_report_free(&stored->conformance);
    load_report_free(&stored->load);
}

const char *stored_kind_text(stored_kind kind)
{
    return kinds[kind];
}
