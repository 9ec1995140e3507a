/* Resources and results, for a test that is a client's server. */
#ifndef TESTS_KIT_RIG_MEDIA_H
#define TESTS_KIT_RIG_MEDIA_H

#include "tests/kit/rig.h"

/* Maps a bank of bytes that holds these, and returns its address. */
uint32_t rig_upload(rig *test, uint32_t bank, const void *bytes, size_t size);

/* An address that holds this text, padded with zeroes so that it can serve as a hash too. It is
 * good until the next label. */
uint32_t rig_label(rig *test, const char *text);

/* Creates a resource empty and fills it, with `label` as both its name and its hash. It returns the
 * label's address. */
uint32_t rig_store(rig *test, const char *label, sw_name type, const void *bytes, size_t size);

/* Takes the next packet, which must be the result of `native` for `key`, and gives its SW_RC_ code.
 * rig_read_result does the same for a packet in hand. */
sw_name rig_take_result(rig *test, sw_name native, uint32_t key);
sw_name rig_read_result(const rig *test, const sw_packet *packet, sw_name native, uint32_t key);

#endif
