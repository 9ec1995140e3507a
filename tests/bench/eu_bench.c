/* Runs one kernel of assembly text on a headless client, and prints what it leaves in R[16], the
 * CPU seconds that it took, and the number of opcodes. eu.py compares that with Lua. */
#include "core/assembler.h"
#include "core/client.h"
#include "support/file.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RESULT_REGISTER = 16, MAX_KERNEL_SIZE = 1 << 16 };

static void append_write(sw_buffer *out, const sw_constants *constants, sw_name memory,
                         uint32_t offset, const uint32_t *words, size_t count)
{
    size_t start = sw_packet_begin(out, constants->value[SW_CMD_DATA], constants->value[memory]);
    sw_wire_append(out, sizeof offset, SW_LITTLE_ENDIAN, offset);
    for (size_t i = 0; i < count; i++) {
        sw_wire_append(out, sizeof *words, SW_LITTLE_ENDIAN, words[i]);
    }
    sw_packet_end(out, start);
}

/* The packets that upload a kernel, lift the cycle limit, and call it. */
static bool make_packets(const char *path, const sw_constants *constants, sw_buffer *out,
                         sw_error *error)
{
    sw_buffer text = {0};
    sw_program program;
    const sw_assembly_options options = {.file = path, .constants = constants};
    bool made = file_read_text(path, MAX_KERNEL_SIZE, &text, error) &&
                sw_assemble(sw_buffer_text(&text), &options, &program, error);
    if (made) {
        const uint32_t zero = 0;
        append_write(out, constants, SW_PROGRAM_MEM, 0, program.words, program.count);
        append_write(out, constants, SW_IO_MEM, constants->value[SW_IO_MAXCYCLES], &zero, 1);
        sw_packet_append(out, constants->value[SW_CMD_CALL], 0, &zero, 1, SW_LITTLE_ENDIAN);
        sw_program_free(&program);
    }
    sw_buffer_free(&text);
    return made;
}

static bool measure(sw_client *client, const sw_constants *constants, const sw_buffer *packets,
                    sw_error *error)
{
    sw_client_connected(client, 0, 0);
    clock_t start = clock();
    sw_client_receive(client, packets->data, packets->size, 0);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    uint32_t exception = 0;
    uint32_t result = 0;
    sw_client_peek(client, SW_IO_MEM, constants->value[SW_IO_EXCP_EX], &exception);
    sw_client_peek(client, SW_REGISTER_MEM, RESULT_REGISTER, &result);
    if (exception != 0 || sw_client_state(client) != SW_CLIENT_CONNECTED) {
        return sw_fail(error, "the kernel did not finish: exception %" PRIu32 ", %s", exception,
                       sw_cause_text(sw_client_cause(client)));
    }
    printf("%" PRIu32 " %.6f %" PRIu64 "\n", result, seconds, sw_client_counters(client).opcodes);
    return true;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: eu_bench KERNEL.asm\n", stderr);
        return EXIT_FAILURE;
    }
    sw_constants constants;
    sw_constants_init(&constants);
    sw_profile profile;
    sw_profile_init(&profile, &constants);
    profile.budget.turn_work *= 100;
    sw_world *world = sw_world_new(&constants);
    sw_client *client = world != NULL ? sw_client_new(world, &profile, NULL, NULL, 0) : NULL;
    sw_buffer packets = {0};
    sw_error error = {"out of memory"};
    bool done = client != NULL && make_packets(argv[1], &constants, &packets, &error) &&
                measure(client, &constants, &packets, &error);
    if (!done) {
        fprintf(stderr, "eu_bench: %s\n", error.message);
    }
    sw_buffer_free(&packets);
    sw_client_free(client);
    sw_world_free(world);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
