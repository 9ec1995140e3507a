/* The banks of virtual memory. Only those that are mapped take any room. */
#ifndef SW_CLIENT_BANK_H
#define SW_CLIENT_BANK_H

#include "core/client/budget.h"

/* One element short of what an address can reach, so that no legal range runs into the next bank.
 */
#define SW_MAX_BANK_SIZE SW_OFFSET_MASK

/* NULL if it is not mapped. Valid until the next change to any bank. */
const sw_bank *sw_bank_find(const sw_client *client, uint32_t number);

/* Whether the device has room for this much data memory in place of what the bank holds. */
bool sw_bank_fits(const sw_client *client, uint8_t number, uint32_t size, uint8_t width);

/* Replaces a bank. `size` and `width` count only for SW_DATA_MEM, which starts zeroed. */
void sw_bank_map(sw_client *client, uint8_t number, sw_name memory, uint32_t size, uint8_t width);

/* Leaves only a zeroed zero page and the IO bank. */
void sw_banks_restore(sw_client *client);
void sw_banks_free(sw_client *client);

#endif
