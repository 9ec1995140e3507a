#include "tests/kit/rig.h"

#include "core/assembler.h"

enum { WORD = sizeof(uint32_t), WRITE_BYTES = 4096, START_TIME = 1000000 };

static void note_exception(void *user, const sw_exception *exception)
{
    rig *test = user;
    test->exception = *exception;
    test->exceptions++;
}

void rig_init(rig *test)
{
    *test = (rig){.now = START_TIME};
    sw_constants_init(&test->constants);
    sw_profile_init(&test->profile, &test->constants);
    test->profile.hooks.exception = note_exception;
}

void rig_start(rig *test, sw_world *world, sw_store *store)
{
    test->owns_world = world == NULL;
    test->world = world != NULL ? world : sw_world_new(&test->constants);
    test->client = sw_client_new(test->world, &test->profile, store, test, test->now);
    ck_assert_ptr_nonnull(test->client);
    sw_client_connected(test->client, 0, test->now);
    sw_packet features;
    ck_assert(rig_take(test, &features) && features.cmd == rig_number(test, SW_CMD_FEATURES));
}

void rig_open(rig *test)
{
    rig_init(test);
    rig_start(test, NULL, NULL);
}

void rig_close(rig *test)
{
    sw_client_free(test->client);
    if (test->owns_world) {
        sw_world_free(test->world);
    }
    sw_buffer_free(&test->packet);
}

uint32_t rig_number(const rig *test, sw_name name)
{
    return test->constants.value[name];
}

static void deliver(rig *test, sw_buffer *out)
{
    sw_client_receive(test->client, out->data, out->size, test->now);
    sw_buffer_free(out);
}

void rig_send(rig *test, sw_name cmd, uint32_t param, const uint32_t *words, size_t count)
{
    sw_buffer out = {0};
    sw_packet_append(&out, rig_number(test, cmd), param, words, count,
                     test->profile.features.order);
    deliver(test, &out);
}

void rig_call(rig *test, sw_name native, const uint32_t *arguments, size_t count)
{
    uint32_t words[1 + SW_MAX_CALL_ARGUMENTS] = {SW_NATIVE_BIT | rig_number(test, native)};
    for (size_t i = 0; i < count; i++) {
        words[1 + i] = arguments[i];
    }
    rig_send(test, SW_CMD_CALL, 0, words, 1 + count);
}

static void write_elements(rig *test, sw_name memory, uint32_t offset, const uint8_t *bytes,
                           size_t size, size_t width)
{
    for (size_t done = 0; done < size; done += WRITE_BYTES) {
        sw_buffer out = {0};
        sw_packet_begin(&out, rig_number(test, SW_CMD_DATA), rig_number(test, memory));
        sw_wire_append(&out, WORD, test->profile.features.order, offset + (uint32_t)(done / width));
        sw_buffer_append(&out, bytes + done, size - done < WRITE_BYTES ? size - done : WRITE_BYTES);
        sw_packet_end(&out, 0);
        deliver(test, &out);
    }
}

void rig_write(rig *test, sw_name memory, uint32_t offset, const uint32_t *words, size_t count)
{
    sw_buffer bytes = {0};
    for (size_t i = 0; i < count; i++) {
        sw_wire_append(&bytes, WORD, test->profile.features.order, words[i]);
    }
    write_elements(test, memory, offset, bytes.data, bytes.size, WORD);
    sw_buffer_free(&bytes);
}

void rig_write_bytes(rig *test, sw_name memory, uint32_t offset, const void *bytes, size_t size)
{
    write_elements(test, memory, offset, bytes, size, 1);
}

void rig_set_io(rig *test, sw_name io, uint32_t value)
{
    rig_write(test, SW_IO_MEM, rig_number(test, io), &value, 1);
}

void rig_set_vector(rig *test, sw_name event, uint32_t reference)
{
    rig_write(test, SW_VECTOR_MEM, rig_number(test, event), &reference, 1);
}

void rig_run(rig *test, uint32_t pc)
{
    rig_send(test, SW_CMD_CALL, 0, &pc, 1);
}

void rig_assemble(rig *test, uint32_t origin, const char *text)
{
    const sw_assembly_options options = {
        .file = "test", .constants = &test->constants, .origin = origin};
    sw_program program;
    sw_error error;
    ck_assert_msg(sw_assemble(text, &options, &program, &error), "%s", error.message);
    rig_write(test, SW_PROGRAM_MEM, origin, program.words, program.count);
    sw_program_free(&program);
}

uint32_t rig_map(rig *test, uint32_t bank, sw_name memory, sw_name width, uint32_t size)
{
    uint32_t type = rig_number(test, memory) | rig_number(test, width);
    rig_call(test, SW_CALL_MAP_MEM, WORDS(bank, size, type));
    return bank << SW_BANK_SHIFT;
}

uint32_t rig_peek(const rig *test, sw_name memory, uint32_t offset)
{
    uint32_t value = 0;
    /* A passing assertion costs a write to Check's pipe, and tests peek a great deal. */
    if (!sw_client_peek(test->client, memory, offset, &value)) {
        ck_abort_msg("%s has no element 0x%X", sw_name_text(memory), offset);
    }
    return value;
}

uint32_t rig_register(const rig *test, uint32_t number)
{
    return rig_peek(test, SW_REGISTER_MEM, number);
}

uint32_t rig_io(const rig *test, sw_name io)
{
    return rig_peek(test, SW_IO_MEM, rig_number(test, io));
}

bool rig_take(rig *test, sw_packet *packet)
{
    size_t size;
    const uint8_t *bytes = sw_client_output(test->client, &size);
    if (sw_packet_parse(bytes, size, packet) != SW_FRAME_WHOLE) {
        return false;
    }
    sw_buffer_truncate(&test->packet, 0);
    sw_buffer_append(&test->packet, bytes, SW_HEADER_SIZE + packet->payload_size);
    packet->payload = test->packet.data + SW_HEADER_SIZE;
    sw_client_output_sent(test->client, test->packet.size);
    return true;
}

void rig_discard_output(rig *test)
{
    size_t size;
    sw_client_output(test->client, &size);
    sw_client_output_sent(test->client, size);
}

sw_name rig_take_exception(rig *test)
{
    if (test->exceptions == 0) {
        return SW_NO_NAME;
    }
    test->exceptions = 0;
    rig_set_io(test, SW_IO_EXCP_EX, 0);
    rig_discard_output(test);
    return test->exception.kind;
}
