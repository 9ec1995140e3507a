/* The client's execution unit against a plain one, on seeded programs. */
#include "support/random.h"
#include "tests/kit/random_program.h"
#include "tests/kit/reference.h"
#include "tests/kit/rig.h"
#include "tests/kit/shuffle.h"

enum { GROUPS = 8, PROGRAMS = 150, RUNS = 12, STACK_SIZE = 48, MAX_IO_SIZE = 64, LONG_RUN = 20000 };

static rig test;
static uint64_t seed;
static uint64_t first_seed;

static struct {
    uint32_t registers[SW_REGISTER_COUNT];
    uint32_t vectors[SW_VECTOR_COUNT];
    uint32_t io[MAX_IO_SIZE];
    uint32_t program[RANDOM_PROGRAM_SIZE];
    uint32_t zero_page[SW_ZERO_PAGE_WORDS];
    uint32_t bytes[RANDOM_BANK_SIZE];
    uint32_t halves[RANDOM_BANK_SIZE];
} memory;

static reference model;

/* What the runs came to, to show that they reach what they are meant to. */
static struct {
    int endings[SW_NO_NAME + 1];
    int long_runs;
    int rewrites;
} seen;

static uint32_t noop(void)
{
    return SW_NATIVE_BIT | rig_number(&test, SW_CALL_NOOP);
}

static void map(uint32_t bank, sw_name type, sw_name width, reference_bank in_model)
{
    rig_map(&test, bank, type, width, in_model.size);
    model.banks[bank] = in_model;
}

static void fill_banks(void)
{
    for (size_t i = 0; i < SW_ZERO_PAGE_WORDS; i++) {
        memory.zero_page[i] = i % 4 == 0 ? (uint32_t)random_next(&seed) : random_entry(&seed);
        memory.bytes[i] = random_below(&seed, 1 << 8);
        memory.halves[i] = random_below(&seed, 1 << 16);
    }
    rig_write(&test, SW_DATA_MEM, 0, memory.bytes, RANDOM_BANK_SIZE);
    rig_call(&test, SW_CALL_MEMCPY, WORDS(RANDOM_BANK_8BIT << SW_BANK_SHIFT, 0, RANDOM_BANK_SIZE));
    rig_write(&test, SW_DATA_MEM, 0, memory.halves, RANDOM_BANK_SIZE);
    rig_call(&test, SW_CALL_MEMCPY, WORDS(RANDOM_BANK_16BIT << SW_BANK_SHIFT, 0, RANDOM_BANK_SIZE));
    rig_write(&test, SW_DATA_MEM, 0, memory.zero_page, SW_ZERO_PAGE_WORDS);
}

/* Makes a client and a model of it, with a new program. */
static void start(uint64_t with_seed)
{
    seed = first_seed = with_seed;
    rig_init(&test);
    shuffle_constants(&test.constants, with_seed);
    sw_profile_init(&test.profile, &test.constants);
    test.profile.features.order = with_seed % 2 == 0 ? SW_LITTLE_ENDIAN : SW_BIG_ENDIAN;
    sw_features_set(&test.profile.features, SW_FV_PROGRAM_SIZE, RANDOM_PROGRAM_SIZE);
    sw_features_set(&test.profile.features, SW_FV_STACK_SIZE, STACK_SIZE);
    rig_start(&test, NULL, NULL);
    model = (reference){.constants = &test.constants,
                        .r = memory.registers,
                        .vectors = memory.vectors,
                        .io = memory.io,
                        .program = memory.program,
                        .program_size = RANDOM_PROGRAM_SIZE,
                        .stack_size = STACK_SIZE};
    map(0, SW_DATA_MEM, SW_MEM_32BIT, (reference_bank){memory.zero_page, SW_ZERO_PAGE_WORDS, ~0U});
    map(RANDOM_BANK_8BIT, SW_DATA_MEM, SW_MEM_8BIT,
        (reference_bank){memory.bytes, RANDOM_BANK_SIZE, 0xFF});
    map(RANDOM_BANK_16BIT, SW_DATA_MEM, SW_MEM_16BIT,
        (reference_bank){memory.halves, RANDOM_BANK_SIZE, 0xFFFF});
    map(RANDOM_BANK_REGISTERS, SW_REGISTER_MEM, SW_MEM_32BIT,
        (reference_bank){memory.registers, SW_REGISTER_COUNT, ~0U});
    map(RANDOM_BANK_VECTORS, SW_VECTOR_MEM, SW_MEM_32BIT,
        (reference_bank){memory.vectors, SW_VECTOR_COUNT, ~0U});
    map(RANDOM_BANK_PROGRAM, SW_PROGRAM_MEM, SW_MEM_32BIT,
        (reference_bank){memory.program, RANDOM_PROGRAM_SIZE, ~0U});
    fill_banks();
    for (size_t i = 0; i < SW_VECTOR_COUNT; i++) {
        bool to_code = i % 2 == 1 && i != rig_number(&test, SW_VEC_EXCEPTION);
        memory.vectors[i] = to_code ? random_entry(&seed) : noop();
    }
    rig_write(&test, SW_VECTOR_MEM, 0, memory.vectors, SW_VECTOR_COUNT);
    random_program(&seed, &test.constants, memory.program);
    rig_write(&test, SW_PROGRAM_MEM, 0, memory.program, RANDOM_PROGRAM_SIZE);
}

static void copy_io_to_model(void)
{
    uint32_t size = 0;
    while (size < MAX_IO_SIZE && sw_client_peek(test.client, SW_IO_MEM, size, &memory.io[size])) {
        size++;
    }
    /* The CallPacket that starts the run is still to come. */
    memory.io[rig_number(&test, SW_IO_BYTESRECV)] += SW_HEADER_SIZE + sizeof(uint32_t);
    model.banks[SW_IO_BANK] = (reference_bank){memory.io, size, ~0U};
}

/* What raising and a native handler do, which the reference leaves to us. */
static void record_exception(const reference_result *result)
{
    uint32_t kind = rig_number(&test, result->exception);
    memory.io[rig_number(&test, SW_IO_EXCP_EX)] = kind;
    memory.io[rig_number(&test, SW_IO_EXCP_PC)] = result->pc;
    memory.io[rig_number(&test, SW_IO_EXCP_ADR)] = result->address;
    memory.io[rig_number(&test, SW_IO_EXCP_CALL)] = 0;
    const uint32_t arguments[] = {rig_number(&test, SW_VEC_EXCEPTION), kind, result->pc, 0};
    memcpy(memory.registers, arguments, sizeof arguments);
}

static void compare_banks(uint32_t limit)
{
    for (uint32_t bank = 0; bank < SW_BANK_COUNT; bank++) {
        for (uint32_t i = 0; i < model.banks[bank].size; i++) {
            uint32_t address = bank << SW_BANK_SHIFT | i;
            uint32_t got = rig_peek(&test, SW_DATA_MEM, address);
            if (got != model.banks[bank].elements[i]) {
                ck_abort_msg("seed %lu, limit %u: [%08X] is %08X, not %08X",
                             (unsigned long)first_seed, limit, address, got,
                             model.banks[bank].elements[i]);
            }
        }
    }
}

/* Runs both from a random place. False if the model lost track, which ends that program's use. */
static bool run_both(uint32_t limit)
{
    uint32_t before[RANDOM_PROGRAM_SIZE];
    memcpy(before, memory.program, sizeof before);
    random_registers(&seed, &test.constants, memory.registers);
    rig_write(&test, SW_REGISTER_MEM, 0, memory.registers, SW_REGISTER_COUNT);
    rig_set_io(&test, SW_IO_EXCP_EX, 0);
    rig_set_io(&test, SW_IO_MAXCYCLES, limit);
    copy_io_to_model();
    uint32_t entry = random_entry(&seed);
    reference_result result = reference_run(&model, entry);
    if (!result.known || memory.vectors[rig_number(&test, SW_VEC_EXCEPTION)] != noop()) {
        return false;
    }
    if (result.exception != SW_NO_NAME) {
        record_exception(&result);
    }
    uint64_t opcodes = sw_client_counters(test.client).opcodes;
    rig_run(&test, entry);
    compare_banks(limit);
    ck_assert_uint_eq(sw_client_counters(test.client).opcodes - opcodes, result.cycles);
    seen.endings[result.exception]++;
    seen.long_runs += result.cycles >= 1000;
    seen.rewrites += memcmp(before, memory.program, sizeof before) != 0;
    return true;
}

START_TEST(random_programs_end_in_the_same_state)
{
    for (uint64_t program = 0; program < PROGRAMS; program++) {
        start((uint64_t)_i * PROGRAMS + program);
        for (int run = 0; run < RUNS && run_both(1 + random_below(&seed, LONG_RUN)); run++) {
        }
        rig_close(&test);
    }
    const sw_name endings[] = {SW_NO_NAME,         SW_EXCP_MEM_READ,   SW_EXCP_MEM_WRITE,
                               SW_EXCP_MAX_CYCLES, SW_EXCP_ILLEGAL_OP, SW_EXCP_DIV_ZERO,
                               SW_EXCP_STACK};
    for (int i = 0; i < COUNT(endings); i++) {
        ck_assert_int_gt(seen.endings[endings[i]], 0);
    }
    ck_assert_int_gt(seen.long_runs, PROGRAMS);
    ck_assert_int_gt(seen.rewrites, PROGRAMS / 10);
}
END_TEST

/* The limits pass the length of a page, below which the client counts one by one. */
START_TEST(every_cycle_limit_stops_at_the_same_opcode)
{
    enum { LIMITS = 800 };
    uint64_t next_seed = UINT32_MAX;
    start(next_seed++);
    for (uint32_t limit = 1; limit <= LIMITS;) {
        int stopped = seen.endings[SW_EXCP_MAX_CYCLES];
        if (!run_both(limit) || random_below(&seed, 20) == 0) {
            rig_close(&test);
            start(next_seed++);
        }
        limit += seen.endings[SW_EXCP_MAX_CYCLES] > stopped;
    }
    rig_close(&test);
}
END_TEST

static uint32_t instruction(sw_name opcode, uint32_t operands)
{
    return rig_number(&test, opcode) << 24 | operands;
}

/* Random programs seldom run straight to the end of a page, where the count is tightest. These do,
 * after each kind of jump. */
START_TEST(a_limit_is_exact_in_long_straight_code)
{
    enum { LIMITS = 600, ROUNDS = 3 };
    const sw_name jumps[] = {SW_OP_BRAF, SW_OP_BSRF, SW_OP_JEQFR};
    start(1);
    for (uint32_t pc = 0; pc < RANDOM_PROGRAM_SIZE; pc++) {
        memory.program[pc] = pc % 50 == 0 ? instruction(jumps[_i], 3) : instruction(SW_OP_ADD3, pc);
    }
    memory.program[RANDOM_PROGRAM_SIZE - 1] = instruction(SW_OP_BRAB, RANDOM_PROGRAM_SIZE);
    rig_write(&test, SW_PROGRAM_MEM, 0, memory.program, RANDOM_PROGRAM_SIZE);
    for (uint32_t run = 0; run < LIMITS * ROUNDS; run++) {
        ck_assert(run_both(1 + run % LIMITS));
    }
    ck_assert_int_eq(seen.endings[SW_EXCP_MAX_CYCLES], LIMITS * ROUNDS);
    rig_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_programs_end_in_the_same_state, 0, GROUPS);
    tcase_add_test(tests, every_cycle_limit_stops_at_the_same_opcode);
    tcase_add_loop_test(tests, a_limit_is_exact_in_long_straight_code, 0, 3);
}
