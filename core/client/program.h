/* Program memory, in pages. A page's words and its decoded form are each shared by content, so a
 * patch costs a client one page, and no write costs more than one page's work. */
#ifndef SW_CLIENT_PROGRAM_H
#define SW_CLIENT_PROGRAM_H

#include "core/client/state.h"

enum { SW_PAGE_WORDS = 256 };

/* Zero wherever nothing was written. */
static inline uint32_t sw_program_word(const sw_program_memory *program, uint32_t index)
{
    uint32_t page = index / SW_PAGE_WORDS;
    const uint32_t *words = page < program->page_count ? program->pages[page].words : NULL;
    return words != NULL ? words[index % SW_PAGE_WORDS] : 0;
}

/* The range is within program memory. */
void sw_program_write(sw_client *client, uint32_t index, const uint32_t *words, size_t count);
void sw_program_clear(sw_client *client);

/* Shares the pages that were written in this turn. */
void sw_program_share(sw_client *client);

/* Whether the page that holds `pc` is decoded. Decodes it, unless code has only just rewritten it
 * and may well do so again. */
bool sw_program_prepare(sw_client *client, uint32_t pc);

#endif
