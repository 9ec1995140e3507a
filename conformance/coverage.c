#include "conformance/coverage.h"

#include "core/names.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

enum { ERRATUM_COUNT = 8, ASSUMPTION_COUNT = 14 };

/* `topics` maps a name, ruling or section to the set of ids that cover it. */
static void add_topic(json_t *topics, const char *topic, const vector *each)
{
    if (json_object_get(topics, topic) == NULL) {
        json_object_set_new(topics, topic, json_object());
    }
    json_object_set_new(json_object_get(topics, topic), each->id, json_boolean(each->attended));
}

static void add_vector(json_t *topics, const vector *each)
{
    for (size_t i = 0; i < each->covers.count; i++) {
        add_topic(topics, each->covers.items[i], each);
    }
    for (size_t i = 0; i < each->rulings.count; i++) {
        add_topic(topics, each->rulings.items[i], each);
    }
    char *spec = alloc_text(each->spec);
    for (char *rest = spec; rest != NULL;) {
        const char *section = strsep(&rest, ",");
        add_topic(topics, section + strspn(section, " "), each);
    }
    free(spec);
}

/* Prints a topic's vectors and takes it from the map. Returns whether it had any. */
static bool print_topic(console *out, json_t *topics, const char *topic)
{
    json_t *ids = json_object_get(topics, topic);
    console_print(out, STYLE_PLAIN, "  %-27s %3zu ", topic, json_object_size(ids));
    const char *id = NULL;
    json_t *attended = NULL;
    json_object_foreach (ids, id, attended) {
        console_print(out, STYLE_DIM, " %s%s", id, json_is_true(attended) ? " (attended)" : "");
    }
    console_end_line(out);
    return json_object_del(topics, topic) == 0;
}

static void print_rulings(console *out, json_t *topics, string_list *uncovered)
{
    static const struct {
        char letter;
        int count;
    } kinds[] = {{'E', ERRATUM_COUNT}, {'A', ASSUMPTION_COUNT}, {'O', OPEN_POINT_COUNT}};
    console_line(out, STYLE_BOLD, "Rulings");
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        for (int number = 1; number <= kinds[i].count; number++) {
            char *ruling = alloc_printf("%c%d", kinds[i].letter, number);
            if (!print_topic(out, topics, ruling)) {
                string_list_add(uncovered, ruling);
            }
            free(ruling);
        }
    }
}

static int by_version(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

static void print_sections(console *out, json_t *topics)
{
    string_list sections = {0};
    const char *section = NULL;
    json_t *ids = NULL;
    json_object_foreach (topics, section, ids) {
        string_list_add(&sections, section);
    }
    if (sections.count > 0) {
        qsort(sections.items, sections.count, sizeof *sections.items, by_version);
    }
    console_line(out, STYLE_BOLD, "Sections");
    for (size_t i = 0; i < sections.count; i++) {
        print_topic(out, topics, sections.items[i]);
    }
    string_list_free(&sections);
}

static void print_unseen(console *out, const suite *set, string_list *excused)
{
    console_line(out, STYLE_BOLD, "Cannot be seen over the wire");
    for (size_t i = 0; i < set->file_count; i++) {
        const json_t *unseen = json_object_get(set->files[i]->root, "unseen");
        for (size_t k = 0; k < json_array_size(unseen); k++) {
            const json_t *entry = json_array_get(unseen, k);
            const json_t *names = json_object_get(entry, "names");
            console_print(out, STYLE_PLAIN, "  %s: %s",
                          json_string_value(json_object_get(entry, "what")),
                          json_string_value(json_object_get(entry, "why")));
            for (size_t n = 0; json_is_string(json_array_get(names, n)); n++) {
                string_list_add(excused, json_string_value(json_array_get(names, n)));
                console_print(out, STYLE_DIM, " %s", excused->items[excused->count - 1]);
            }
            console_end_line(out);
        }
    }
}

bool coverage_print(console *out, const suite *set)
{
    json_t *topics = json_object();
    for (size_t i = 0; i < set->count && set->vectors[i]->requested; i++) {
        add_vector(topics, set->vectors[i]);
    }
    string_list uncovered = {0};
    string_list excused = {0};
    console_line(out, STYLE_BOLD, "Names");
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        if (!print_topic(out, topics, sw_name_text(name))) {
            string_list_add(&uncovered, sw_name_text(name));
        }
    }
    print_rulings(out, topics, &uncovered);
    print_sections(out, topics);
    print_unseen(out, set, &excused);
    size_t missing = 0;
    for (size_t i = 0; i < uncovered.count; i++) {
        if (!string_list_has(&excused, uncovered.items[i])) {
            console_print(out, STYLE_BAD, "%s %s", missing++ == 0 ? "Uncovered:" : "",
                          uncovered.items[i]);
        }
    }
    console_line(out, STYLE_GOOD, "%s", missing == 0 ? "Every name and ruling is covered." : "");
    string_list_free(&uncovered);
    string_list_free(&excused);
    json_decref(topics);
    return missing == 0;
}
