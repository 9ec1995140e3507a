#include "core/client/bank.h"

#include "core/client/world.h"

#include <string.h>

enum { ZERO_PAGE_BYTES = SW_ZERO_PAGE_WORDS * sizeof(uint32_t), KILOBYTE = 1024 };

/* Where a bank is in the list, or would go. */
static uint32_t place_of(const sw_banks *banks, uint32_t number)
{
    uint32_t low = 0;
    uint32_t high = banks->count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (banks->items[middle].number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const sw_bank *sw_bank_find(const sw_client *client, uint32_t number)
{
    const sw_banks *banks = &client->banks;
    uint32_t place = place_of(banks, number);
    bool found = place < banks->count && banks->items[place].number == number;
    return found ? &banks->items[place] : NULL;
}

static size_t bytes_of(const sw_bank *bank)
{
    return (size_t)bank->size * bank->width;
}

bool sw_bank_fits(const sw_client *client, uint8_t number, uint32_t size, uint8_t width)
{
    /* FV_DATA_SIZE is promised to CALL_MAP_MEM, so the zero page comes on top of it. */
    uint64_t stated = (uint64_t)sw_feature(client, SW_FV_DATA_SIZE) * KILOBYTE;
    uint64_t limit =
        stated > 0 ? stated + ZERO_PAGE_BYTES : client->profile->budget.memory_bytes / 2;
    const sw_bank *old = sw_bank_find(client, number);
    uint64_t others = client->banks.data_bytes - (old != NULL ? bytes_of(old) : 0);
    return size <= SW_MAX_BANK_SIZE && others + (uint64_t)size * width <= limit;
}

static void empty(sw_client *client, sw_bank *bank)
{
    sw_budget_free(client, bank->elements, bytes_of(bank));
    client->banks.data_bytes -= bytes_of(bank);
    bank->elements = NULL;
    bank->size = 0;
}

static bool insert(sw_client *client, uint32_t place)
{
    sw_banks *banks = &client->banks;
    size_t size = banks->count * sizeof(sw_bank);
    sw_bank *items = sw_budget_grow(client, banks->items, size, size + sizeof(sw_bank));
    if (items == NULL) {
        return false;
    }
    memmove(&items[place + 1], &items[place], (banks->count - place) * sizeof(sw_bank));
    items[place] = (sw_bank){0};
    banks->items = items;
    banks->count++;
    return true;
}

void sw_bank_map(sw_client *client, uint8_t number, sw_name memory, uint32_t size, uint8_t width)
{
    sw_machine_forget(&client->world->machine, client);
    uint32_t place = place_of(&client->banks, number);
    if (sw_bank_find(client, number) == NULL && !insert(client, place)) {
        return;
    }
    sw_bank *bank = &client->banks.items[place];
    empty(client, bank);
    *bank = (sw_bank){.number = number, .width = width, .memory = (uint16_t)memory};
    if (memory == SW_DATA_MEM) {
        bank->elements = sw_budget_alloc(client, (size_t)size * width);
        bank->size = bank->elements != NULL ? size : 0;
        client->banks.data_bytes += bytes_of(bank);
    }
}

void sw_banks_restore(sw_client *client)
{
    sw_banks_free(client);
    sw_bank_map(client, 0, SW_DATA_MEM, SW_ZERO_PAGE_WORDS, sizeof(uint32_t));
    sw_bank_map(client, SW_IO_BANK, SW_IO_MEM, 0, sizeof(uint32_t));
}

void sw_banks_free(sw_client *client)
{
    sw_machine_forget(&client->world->machine, client);
    sw_banks *banks = &client->banks;
    for (uint32_t i = 0; i < banks->count; i++) {
        empty(client, &banks->items[i]);
    }
    sw_budget_free(client, banks->items, banks->count * sizeof(sw_bank));
    *banks = (sw_banks){0};
}
