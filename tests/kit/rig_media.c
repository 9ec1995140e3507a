#include "tests/kit/rig_media.h"

enum { LABEL_BANK = 0xF0, RESULT_WORDS = 4 };

uint32_t rig_upload(rig *test, uint32_t bank, const void *bytes, size_t size)
{
    uint32_t address = rig_map(test, bank, SW_DATA_MEM, SW_MEM_8BIT, (uint32_t)size);
    rig_write_bytes(test, SW_DATA_MEM, address, bytes, size);
    return address;
}

uint32_t rig_label(rig *test, const char *text)
{
    size_t length = strlen(text);
    uint32_t address =
        rig_map(test, LABEL_BANK, SW_DATA_MEM, SW_MEM_8BIT, (uint32_t)length + SW_HASH_SIZE);
    rig_write_bytes(test, SW_DATA_MEM, address, text, length);
    return address;
}

uint32_t rig_store(rig *test, const char *label, sw_name type, const void *bytes, size_t size)
{
    uint32_t address = rig_label(test, label);
    rig_call(test, SW_CALL_CREATE_RESOURCE,
             WORDS(address, address, 0, (uint32_t)size, rig_number(test, type)));
    rig_write_bytes(test, SW_RESOURCE_MEM, 0, bytes, size);
    return address;
}

sw_name rig_read_result(const rig *test, const sw_packet *packet, sw_name native, uint32_t key)
{
    sw_order order = test->profile.features.order;
    ck_assert(packet->cmd == rig_number(test, SW_CMD_EVENT) &&
              packet->param == rig_number(test, SW_VEC_RESULT) &&
              packet->payload_size == RESULT_WORDS * sizeof(uint32_t));
    ck_assert_uint_eq(sw_packet_word(packet, 1, order), rig_number(test, native));
    ck_assert_uint_eq(sw_packet_word(packet, 3, order), key);
    return sw_constants_find(&test->constants, SW_GROUP_RESULT, sw_packet_word(packet, 2, order));
}

sw_name rig_take_result(rig *test, sw_name native, uint32_t key)
{
    sw_packet packet;
    ck_assert_msg(rig_take(test, &packet), "%s gave no result", sw_name_text(native));
    return rig_read_result(test, &packet, native, key);
}
