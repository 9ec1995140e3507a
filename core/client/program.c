#include "core/client/program.h"

#include "core/client/budget.h"
#include "core/client/eu/decode.h"
#include "core/client/world.h"

enum {
    WORDS_SIZE = SW_PAGE_WORDS * sizeof(uint32_t),
    OPS_SIZE = SW_PAGE_OPS * sizeof(sw_op),
    DECODE_WORK = 8 * SW_PAGE_WORDS,
    /* Running this many opcodes one by one costs about as much as decoding a page. */
    REWRITE_DELAY = 2 * SW_PAGE_WORDS
};

/* A client pays for a block in full, so that its fate does not depend on who else holds it. */
static void *block_new(sw_client *client, size_t size)
{
    if (!sw_budget_take(client, size)) {
        return NULL;
    }
    void *block = sw_block_new(size);
    if (block == NULL) {
        sw_budget_give(client, size);
        sw_budget_out_of_memory(client);
    }
    return block;
}

static void block_release(sw_client *client, void *block, size_t size)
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
    uint32_t *words =
        page->words != NULL ? sw_block_own(page->words) : block_new(client, WORDS_SIZE);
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
    block_release(client, page->ops, OPS_SIZE);
    page->ops = NULL;
    page->delay = client->activity.running_code ? REWRITE_DELAY : 0;
}

void sw_program_write(sw_client *client, uint32_t index, uint32_t word)
{
    uint32_t number = index / SW_PAGE_WORDS;
    if (sw_program_word(&client->program, index) == word || !reach_page(client, number)) {
        return;
    }
    sw_page *page = &client->program.pages[number];
    if (!own_words(client, page)) {
        return;
    }
    page->words[index % SW_PAGE_WORDS] = word;
    forget_ops(client, page);
    /* The page before may have folded this word in as a constant. */
    if (number > 0) {
        forget_ops(client, page - 1);
    }
}

void sw_program_clear(sw_client *client)
{
    sw_program_memory *program = &client->program;
    for (uint32_t i = 0; i < program->page_count; i++) {
        block_release(client, program->pages[i].words, WORDS_SIZE);
        block_release(client, program->pages[i].ops, OPS_SIZE);
    }
    sw_budget_free(client, program->pages, program->page_count * sizeof *program->pages);
    *program = (sw_program_memory){.size = program->size};
    client->activity.program_clears++;
}

void sw_program_share(sw_client *client)
{
    sw_program_memory *program = &client->program;
    for (uint32_t i = 0; i < program->page_count; i++) {
        sw_page *page = &program->pages[i];
        if (page->words != NULL) {
            page->words = sw_block_share(page->words, client->world->contents);
        }
    }
    program->unshared = false;
}

static bool decode(sw_client *client, uint32_t number)
{
    sw_op *ops = sw_budget_work(client, DECODE_WORK) ? block_new(client, OPS_SIZE) : NULL;
    if (ops == NULL) {
        return false;
    }
    sw_decode_page(&client->world->machine, &client->program, number * SW_PAGE_WORDS, ops);
    client->program.pages[number].ops = sw_block_share(ops, client->world->contents);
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
