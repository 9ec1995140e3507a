/* The working state of the execution unit. Only one client of a world runs at a time, so they all
 * use one machine, and none pays for a stack or a table of banks. */
#ifndef SW_CLIENT_EU_MACHINE_H
#define SW_CLIENT_EU_MACHINE_H

#include "core/client/eu/op.h"

enum { SW_OPCODE_NUMBERS = 256 };

typedef struct {
    uint32_t *words;
    uint32_t capacity; /* what is allocated, which suits the largest device so far */
    uint32_t size;     /* the running client's FV_STACK_SIZE */
    uint32_t floor;    /* below this lies the stack of interrupted code */
    uint32_t top;
} sw_stack;

/* The bank that was last stored to. */
typedef struct {
    uint32_t start;
    uint32_t size32;
    uint32_t size8;
    void *elements;
} sw_store_window;

/* The banks that are plain arrays. A bank has a size in the row for its width and 0 in the others,
 * so one comparison tells that an address is mapped, in range and of that width. */
typedef struct {
    sw_store_window recent;
    uint32_t size32[SW_BANK_COUNT];
    uint32_t size8[SW_BANK_COUNT];
    uint32_t size16[SW_BANK_COUNT];
    void *elements[SW_BANK_COUNT];
    uint8_t open[SW_BANK_COUNT];
    size_t open_count;
    const sw_client *owner;
} sw_windows;

struct sw_machine {
    sw_client *client;
    const sw_op *page_end; /* the last op of the page that is running */
    const sw_op *loop_end; /* the backward branch that was last taken, and its target */
    const sw_op *loop_start;
    uint32_t page_end_pc; /* the address that it stands for */
    uint32_t pc;          /* where a run stopped, or where a step jumps to */
    uint32_t cycles_left; /* of those that a run was given */
    uint32_t unpaid_work; /* of ranges, which the next careful step pays for */
    sw_outcome outcome;   /* of the op that a run stopped before; SW_STOP if that is not known */
    uint32_t vector;      /* for SW_NATIVE */
    sw_stack stack;
    sw_windows windows;
    uint16_t opcodes[SW_OPCODE_NUMBERS]; /* number to sw_name */
};

void sw_machine_init(sw_machine *machine, const sw_constants *constants);
void sw_machine_free(sw_machine *machine);

/* Makes the stack ready for a client. False if that ended it. */
bool sw_machine_attach(sw_machine *machine, sw_client *client);

/* Makes the windows show the attached client's banks. */
void sw_machine_open_windows(sw_machine *machine);

/* For when a client's banks change or go. */
static inline void sw_machine_forget(sw_machine *machine, const sw_client *client)
{
    if (machine->windows.owner == client) {
        machine->windows.owner = NULL;
    }
}

#endif
