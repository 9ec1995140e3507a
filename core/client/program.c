#include "core/client/program.h"

#include "core/client/budget.h"
#include "core/client/world.h"

#include <string.h>

enum {
    WORDS_SIZE = SW_PAGE_WORDS * sizeof(uint32_t),
    DECODE_WORK = 8 * SW_PAGE_WORDS,
    /* Running this many opcodes one by one costs about as much as decoding a page. */
    REWRITE_DELAY = 2 * SW_PAGE_WORDS
};

/* A client pays for a block in full, so that its fate does not depend on who else holds it. */
static void release(sw_client *client, void *block, size_t size)
{
    if (block != NULL) {
        sw_block_release(block);
        sw_budget_give(client, size);
    }
}

static bool reach_page(sw_client *client, uint32_t number)
{
    sw_program_memory *program = &client->program;
    if (number < program->page_count) {
        return true;
    }
    if (!sw_budget_work(client, number)) {
        return false;
    }
    sw_page *pages = sw_budget_grow(client, program->pages, program->page_count * sizeof *pages,
                                    ((size_t)number + 1) * sizeof *pages);
    if (pages == NULL) {
        return false;
    }
    program->pages = pages;
    program->page_count = number + 1;
    return true;
}

static bool own_words(sw_client *client, sw_page *page)
{
    if (page->words == NULL && !sw_budget_take(client, WORDS_SIZE)) {
        return false;
    }
    uint32_t *words = page->words != NULL ? sw_block_own(page->words) : sw_block_new(WORDS_SIZE);
    if (words == NULL) {
        sw_budget_out_of_memory(client);
        return false;
    }
    page->words = words;
    client->program.unshared = true;
    return true;
}

static void forget_ops(sw_client *client, sw_page *page)
{
    release(client, page->ops, SW_PAGE_OPS_SIZE);
    page->ops = NULL;
    page->delay = client->activity.running_code ? REWRITE_DELAY : 0;
}

static bool holds(const sw_program_memory *program, uint32_t index, const uint32_t *words,
                  size_t count)
{
    size_t same = 0;
    while (same < count && sw_program_word(program, index + (uint32_t)same) == words[same]) {
        same++;
    }
    return same == count;
}

static void write_in_page(sw_client *client, uint32_t index, const uint32_t *words, size_t count)
{
    uint32_t number = index / SW_PAGE_WORDS;
    if (holds(&client->program, index, words, count) || !reach_page(client, number)) {
        return;
    }
    sw_page *page = &client->program.pages[number];
    if (!own_words(client, page)) {
        return;
    }
    memcpy(&page->words[index % SW_PAGE_WORDS], words, count * sizeof *words);
    forget_ops(client, page);
    /* The page before may have folded these words in as constants. */
    if (number > 0) {
        forget_ops(client, page - 1);
    }
}

void sw_program_write(sw_client *client, uint32_t index, const uint32_t *words, size_t count)
{
    while (count > 0) {
        uint32_t room = SW_PAGE_WORDS - index % SW_PAGE_WORDS;
        uint32_t length = count < room ? (uint32_t)count : room;
        write_in_page(client, index, words, length);
        index += length;
        words += length;
        count -= length;
    }
}

void sw_program_clear(sw_client *client)
{
    sw_program_memory *program = &client->program;
    for (uint32_t i = 0; i < program->page_count; i++) {
        release(client, program->pages[i].words, WORDS_SIZE);
        release(client, program->pages[i].ops, SW_PAGE_OPS_SIZE);
    }
    sw_budget_free(client, program->pages, program->page_count * sizeof *program->pages);
    *program = (sw_program_memory){.size = program->size};
    client->activity.program_clears++;
}

/* The words of a page, which are shared from now on. NULL if nothing was written to it. */
static uint32_t *share_page(sw_client *client, uint32_t number)
{
    sw_page *page = number < client->program.page_count ? &client->program.pages[number] : NULL;
    if (page == NULL || page->words == NULL) {
        return NULL;
    }
    page->words = sw_block_share(page->words, client->world->contents);
    return page->words;
}

void sw_program_share(sw_client *client)
{
    for (uint32_t i = 0; i < client->program.page_count; i++) {
        share_page(client, i);
    }
    client->program.unshared = false;
}

static bool decode(sw_client *client, uint32_t number)
{
    if (!sw_budget_work(client, DECODE_WORK) || !sw_budget_take(client, SW_PAGE_OPS_SIZE)) {
        return false;
    }
    const sw_page_source source = {
        .words = share_page(client, number),
        .next_words = share_page(client, number + 1),
        .number = number,
        .program_size = client->program.size,
    };
    sw_op *ops = sw_page_cache_get(client->world, &client->program, &source);
    if (ops == NULL) {
        sw_budget_out_of_memory(client);
        return false;
    }
    client->program.pages[number].ops = ops;
    client->program.footprint.registers |= ops[SW_PAGE_WORDS].footprint.registers;
    client->program.footprint.zero_page |= ops[SW_PAGE_WORDS].footprint.zero_page;
    return true;
}

bool sw_program_prepare(sw_client *client, uint32_t pc)
{
    uint32_t number = pc / SW_PAGE_WORDS;
    if (number >= client->program.page_count) {
        return false;
    }
    sw_page *page = &client->program.pages[number];
    if (page->delay > 0) {
        page->delay--;
        return false;
    }
    return page->ops != NULL || decode(client, number);
}
