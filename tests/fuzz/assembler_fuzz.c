/* Assembly text, and the promise that any words have a listing that assembles back to them. */
#include "core/assembler.h"
#include "core/disassembler.h"
#include "core/text.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { MAX_RAW_WORDS = 64, MAX_LISTED_WORDS = 300 };

static bool assemble(const sw_buffer *text, sw_program *program)
{
    const sw_assembly_options options = {.file = "fuzz.asm", .constants = fuzz_constants()};
    sw_error error = {0};
    return fuzz_accepted(sw_assemble(sw_buffer_text(text), &options, program, &error), &error);
}

static void check_round_trip(const uint32_t *words, size_t count)
{
    if (count == 0 || count > MAX_LISTED_WORDS) {
        return;
    }
    sw_buffer listing = {0};
    sw_program program = {0};
    sw_disassemble(fuzz_constants(), words, count, 0, &listing);
    fuzz_require(assemble(&listing, &program), "a listing assembles");
    fuzz_require(program.count == count && program.words &&
                     memcmp(program.words, words, count * sizeof *words) == 0,
                 "a listing gives back its words");
    sw_program_free(&program);
    sw_buffer_free(&listing);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sw_buffer text = {0};
    sw_program program = {0};
    sw_error error = {0};
    if (fuzz_accepted(sw_text_decode(data, size, &text, &error), &error) &&
        assemble(&text, &program)) {
        check_round_trip(program.words, program.count);
        sw_program_free(&program);
    }
    sw_buffer_free(&text);

    uint32_t words[MAX_RAW_WORDS];
    size_t count = 0;
    for (fuzz_input input = {data, size}; input.left > 0 && count < MAX_RAW_WORDS;) {
        words[count++] = fuzz_word(&input);
    }
    check_round_trip(words, count);
    return 0;
}
