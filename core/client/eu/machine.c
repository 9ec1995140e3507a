#include "core/client/eu/machine.h"

#include "core/client/budget.h"

#include <stdlib.h>

void sw_machine_init(sw_machine *machine, const sw_constants *constants)
{
    *machine = (sw_machine){0};
    for (uint32_t number = 0; number < SW_OPCODE_NUMBERS; number++) {
        machine->opcodes[number] = (uint16_t)sw_constants_find(constants, SW_GROUP_OPCODE, number);
    }
}

void sw_machine_free(sw_machine *machine)
{
    free(machine->stack.words);
}

bool sw_machine_attach(sw_machine *machine, sw_client *client)
{
    sw_stack *stack = &machine->stack;
    uint32_t size = sw_feature_or(client, SW_FV_STACK_SIZE, SW_DEFAULT_STACK_SIZE);
    if (size > stack->capacity) {
        bool affordable = size <= client->profile->budget.memory_bytes / sizeof *stack->words;
        uint32_t *words = affordable ? realloc(stack->words, size * sizeof *words) : NULL;
        if (words == NULL) {
            sw_budget_out_of_memory(client);
            return false;
        }
        stack->words = words;
        stack->capacity = size;
    }
    stack->size = size;
    machine->client = client;
    return true;
}

static void open_window(sw_windows *windows, uint8_t bank, void *elements, uint32_t size,
                        size_t width)
{
    windows->size32[bank] = width == sizeof(uint32_t) ? size : 0;
    windows->size16[bank] = width == sizeof(uint16_t) ? size : 0;
    windows->size8[bank] = width == sizeof(uint8_t) ? size : 0;
    windows->elements[bank] = elements;
    windows->open[windows->open_count++] = bank;
}

void sw_machine_open_windows(sw_machine *machine)
{
    sw_windows *windows = &machine->windows;
    sw_client *client = machine->client;
    if (windows->owner == client) {
        return;
    }
    windows->recent = (sw_store_window){0};
    while (windows->open_count > 0) {
        uint8_t bank = windows->open[--windows->open_count];
        windows->size32[bank] = windows->size16[bank] = windows->size8[bank] = 0;
    }
    for (uint32_t i = 0; i < client->banks.count; i++) {
        const sw_bank *bank = &client->banks.items[i];
        if (bank->memory == SW_DATA_MEM) {
            open_window(windows, bank->number, bank->elements, bank->size, bank->width);
        } else if (bank->memory == SW_REGISTER_MEM) {
            open_window(windows, bank->number, client->registers, SW_REGISTER_COUNT,
                        sizeof(uint32_t));
        }
    }
    windows->owner = client;
}
