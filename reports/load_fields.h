/* The members of a load report's flat structs by name, for whatever treats them all alike: the JSON
 * writer and reader, merging, and thresholds. A NULL key ends each table. */
#ifndef REPORTS_LOAD_FIELDS_H
#define REPORTS_LOAD_FIELDS_H

#include "reports/load_report.h"

typedef enum {
    FIELD_COUNT,     /* uint64_t */
    FIELD_REAL,      /* double */
    FIELD_FLAG,      /* bool */
    FIELD_TEXT,      /* char * */
    FIELD_TEXT_LIST, /* string_list */
    FIELD_HISTOGRAM
} field_type;

typedef struct {
    const char *key;
    field_type type;
    size_t offset;
} load_field;

/* Counts only. */
extern const load_field action_fields[], traffic_fields[], client_fields[], vm_fields[];

extern const load_field report_fields[];           /* load_report's own plain members */
extern const load_field report_histogram_fields[]; /* and its histograms */
extern const load_field step_histogram_fields[], summary_fields[], interval_fields[],
    threshold_fields[], generator_fields[], trial_fields[], search_fields[];

static inline void *load_field_in(const load_field *field, void *object)
{
    return (char *)object + field->offset;
}

static inline const void *load_field_of(const load_field *field, const void *object)
{
    return (const char *)object + field->offset;
}

/* Adds the counts and histograms that a table lists. */
void load_fields_add(const load_field *fields, void *sum, const void *more);

/* Frees the texts, lists and histograms that a table lists. */
void load_fields_free(const load_field *fields, void *object);

#endif
