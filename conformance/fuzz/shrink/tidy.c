/* The last pass, which changes only how a case reads. */
#include "conformance/fuzz/shrink/shrinker.h"

/* Labels at one place get one number. */
static void number_labels(sample *source)
{
    bool used[MOST_LABELS] = {0};
    sample_find_labels(source, used);
    for (size_t i = 0; i < source->count; i++) {
        if (source->lines[i].kind == LINE_RUN) {
            used[source->lines[i].terms[0].number] = true;
        }
    }
    uint32_t numbers[MOST_LABELS] = {0};
    uint32_t last = 0;
    bool labelled = false;
    sample kept = {0};
    for (size_t i = 0; i < source->count; i++) {
        const sample_line *each = &source->lines[i];
        labelled = labelled && each->kind != LINE_INSTRUCTION && each->kind != LINE_GAP;
        if (each->kind != LINE_LABEL) {
            sample_insert(&kept, kept.count, *each);
        } else if (used[each->terms[0].number]) {
            if (!labelled) {
                sample_insert(&kept, kept.count, *each);
                last++;
            }
            labelled = true;
            numbers[each->terms[0].number] = last - 1;
        }
    }
    for (size_t i = 0; i < kept.count; i++) {
        for (size_t k = 0; k < kept.lines[i].count; k++) {
            term *each = &kept.lines[i].terms[k];
            each->number = each->kind == TERM_LABEL ? numbers[each->number] : each->number;
        }
    }
    sample_free(source);
    *source = kept;
}

static bool comes_before(const sample_line *left, const sample_line *right)
{
    return left->name != right->name ? left->name > right->name
                                     : left->terms[0].number < right->terms[0].number;
}

static void sort_givens(sample *source)
{
    for (size_t i = 0; i < source->count; i++) {
        sample_line *first = &source->lines[i];
        for (size_t k = i + 1; first->kind == LINE_GIVEN && k < source->count; k++) {
            sample_line other = source->lines[k];
            if (line_is_action(&other)) {
                break;
            }
            if (other.kind == LINE_GIVEN && comes_before(&other, first)) {
                source->lines[k] = *first;
                *first = other;
            }
        }
    }
}

void shrink_by_tidying(shrinker *self)
{
    sample changed = sample_copy(&self->subject->source);
    number_labels(&changed);
    sort_givens(&changed);
    shrinker_try(self, changed);
}
