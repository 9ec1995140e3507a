#include "tests/fuzz/script.h"

#include "core/media/png.h"
#include "tests/kit/samples.h"

enum { BYTES = 1, HALVES, WORDS, RESOURCE, PROGRAM, REGISTERS, VECTORS, BANK_LIMIT };
enum { BANK_SIZE = 4096, LABEL_SIZE = SW_HASH_SIZE, LABEL_COUNT = 4, SAMPLE_AT = 256 };
enum { PICTURE_SIDE = 8, MAX_RUN = 16, MAX_PACKAGE_DEPTH = 2, MAX_NATIVE_ARGUMENTS = 7 };

/* Each serves as a name, a hash and a key. */
static const char LABELS[LABEL_COUNT][LABEL_SIZE] = {"a", "b", "key1", "%d %s %x"};

static uint32_t value(sw_name name)
{
    return fuzz_constants()->value[name];
}

static uint32_t address(uint32_t bank, uint32_t offset)
{
    return bank << SW_BANK_SHIFT | offset;
}

static uint32_t choose(script *self, uint32_t count)
{
    return fuzz_byte(&self->input) % count;
}

static uint32_t choose_value(script *self, sw_group group)
{
    return value(fuzz_name(&self->input, group));
}

static uint32_t choose_label(script *self)
{
    uint32_t label = choose(self, LABEL_COUNT + 1);
    return label < LABEL_COUNT ? address(BYTES, label * LABEL_SIZE) : 0;
}

uint32_t script_number(script *self)
{
    enum { TINY, SMALL, NEGATIVE, EDGE, LABEL, BANK_START, BANK_END, IO, CONSTANT, ANY, KINDS };
    uint32_t choice = fuzz_byte(&self->input);
    uint32_t spare = choice / KINDS;
    switch (choice % KINDS) {
    case TINY:
        return spare % 4;
    case SMALL:
        return spare;
    case NEGATIVE:
        return ~spare;
    case EDGE:
        return (UINT32_C(1) << choose(self, 32)) + spare % 3 - 1;
    case LABEL:
        return choose_label(self);
    case BANK_START:
        return address(spare % BANK_LIMIT, fuzz_byte(&self->input));
    case BANK_END:
        return address(spare % BANK_LIMIT, BANK_SIZE - choose(self, MAX_RUN));
    case IO:
        return address(SW_IO_BANK, choose_value(self, SW_GROUP_IO));
    case CONSTANT:
        return choose_value(self, (sw_group)(spare % SW_GROUP_COUNT));
    default:
        return fuzz_word(&self->input);
    }
}

static void send_words(script *self, sw_name cmd, uint32_t param, const uint32_t *words,
                       size_t count)
{
    sw_packet_append(&self->out, value(cmd), param, words, count, self->order);
}

static void call(script *self, sw_name native, uint32_t r0, uint32_t r1, uint32_t r2, uint32_t r3,
                 uint32_t r4)
{
    const uint32_t words[] = {SW_NATIVE_BIT | value(native), r0, r1, r2, r3, r4};
    send_words(self, SW_CMD_CALL, 0, words, sizeof words / sizeof *words);
}

static void poke(script *self, sw_name memory, uint32_t offset, uint32_t word)
{
    send_words(self, SW_CMD_DATA, value(memory), (const uint32_t[]){offset, word}, 2);
}

static void send_bytes(script *self, sw_name memory, uint32_t offset, const void *bytes,
                       size_t size)
{
    size_t start = sw_packet_begin(&self->out, value(SW_CMD_DATA), value(memory));
    sw_wire_append(&self->out, 4, self->order, offset);
    sw_buffer_append(&self->out, bytes, size);
    sw_packet_end(&self->out, start);
}

/* A packet of `first`, and then up to `most` numbers. */
static void send_numbers(script *self, sw_name cmd, uint32_t param, uint32_t first, uint32_t most)
{
    uint32_t words[1 + MAX_RUN] = {first};
    uint32_t count = most - choose(self, most + 1);
    for (uint32_t i = 1; i <= count; i++) {
        words[i] = script_number(self);
    }
    send_words(self, cmd, param, words, 1 + count);
}

void script_start(script *self)
{
    static const sw_name banks[BANK_LIMIT][2] = {
        [BYTES] = {SW_DATA_MEM, SW_MEM_8BIT},       [HALVES] = {SW_DATA_MEM, SW_MEM_16BIT},
        [WORDS] = {SW_DATA_MEM, SW_MEM_32BIT},      [RESOURCE] = {SW_RESOURCE_MEM, SW_MEM_8BIT},
        [PROGRAM] = {SW_PROGRAM_MEM, SW_MEM_32BIT}, [REGISTERS] = {SW_REGISTER_MEM, SW_MEM_32BIT},
        [VECTORS] = {SW_VECTOR_MEM, SW_MEM_32BIT}};
    for (uint32_t bank = BYTES; bank < BANK_LIMIT; bank++) {
        call(self, SW_CALL_MAP_MEM, bank, BANK_SIZE, value(banks[bank][0]) | value(banks[bank][1]),
             0, 0);
    }
    send_bytes(self, SW_DATA_MEM, address(BYTES, 0), LABELS, sizeof LABELS);
}

static void move_raw(script *self)
{
    for (uint32_t count = fuzz_byte(&self->input); count > 0 && self->input.left; count--) {
        sw_wire_append(&self->out, 1, self->order, fuzz_byte(&self->input));
    }
}

static void move_any_packet(script *self)
{
    uint32_t cmd = choose_value(self, SW_GROUP_PACKET);
    size_t start = sw_packet_begin(&self->out, cmd, fuzz_byte(&self->input));
    move_raw(self);
    sw_packet_end(&self->out, start);
}

static void move_native(script *self)
{
    send_numbers(self, SW_CMD_CALL, 0, SW_NATIVE_BIT | choose_value(self, SW_GROUP_NATIVE),
                 MAX_NATIVE_ARGUMENTS);
}

static void move_data(script *self)
{
    uint32_t memory = choose_value(self, SW_GROUP_MEMORY);
    send_numbers(self, SW_CMD_DATA, memory, script_number(self), MAX_RUN);
}

static void move_event(script *self)
{
    uint32_t event = choose_value(self, SW_GROUP_EVENT);
    send_numbers(self, SW_CMD_EVENT, event, script_number(self), 3);
}

static void move_sendback(script *self)
{
    uint32_t action = choose_value(self, SW_GROUP_SENDBACK);
    send_numbers(self, SW_CMD_SENDBACK, action, script_number(self), 1);
}

static void move_io(script *self)
{
    uint32_t offset = choose_value(self, SW_GROUP_IO);
    poke(self, SW_IO_MEM, offset, script_number(self));
}

static void move_bind(script *self)
{
    uint32_t event = choose_value(self, SW_GROUP_EVENT);
    poke(self, SW_VECTOR_MEM, event,
         choose(self, 2) ? choose(self, MAX_RUN)
                         : SW_NATIVE_BIT | choose_value(self, SW_GROUP_NATIVE));
}

/* Fields stay small, so that instructions meet on the same registers and branch within the code. */
static uint32_t choose_instruction(script *self)
{
    sw_name opcode = fuzz_name(&self->input, SW_GROUP_OPCODE);
    uint32_t fields = opcode == SW_OP_CALL ? choose_value(self, SW_GROUP_NATIVE)
                                           : fuzz_word(&self->input) & 0x070707;
    return value(opcode) << 24 | fields;
}

static void move_code(script *self)
{
    uint32_t words[2 + MAX_RUN] = {choose(self, MAX_RUN)};
    uint32_t count = choose(self, MAX_RUN);
    for (uint32_t i = 1; i <= count; i++) {
        words[i] = choose(self, 8) ? choose_instruction(self) : script_number(self);
    }
    words[count + 1] = value(SW_OP_RET) << 24;
    send_words(self, SW_CMD_DATA, value(SW_PROGRAM_MEM), words, count + 2);
    send_numbers(self, SW_CMD_CALL, 0, words[0], MAX_NATIVE_ARGUMENTS);
}

static void move_multicall(script *self)
{
    uint32_t words[1 + MAX_NATIVE_ARGUMENTS] = {SW_NATIVE_BIT | value(SW_CALL_SET_MULTICALL)};
    for (size_t i = 1; i < MAX_NATIVE_ARGUMENTS; i++) {
        uint32_t flags = choose(self, 2) ? choose_value(self, SW_GROUP_MULTICALL_FLAG) : 0;
        words[i] = flags | (script_number(self) & SW_OFFSET_MASK);
    }
    words[MAX_NATIVE_ARGUMENTS] = choose_value(self, SW_GROUP_NATIVE);
    send_words(self, SW_CMD_CALL, 0, words, 1 + MAX_NATIVE_ARGUMENTS);
    send_numbers(self, SW_CMD_CALL, 0, SW_NATIVE_BIT | value(SW_CALL_DO_MULTICALL),
                 MAX_NATIVE_ARGUMENTS);
}

static void move_draw(script *self)
{
    uint32_t image = choose(self, 2);
    uint32_t x = script_number(self);
    uint32_t y = script_number(self);
    uint32_t flags = choose(self, 2) ? value(SW_TS_WIDTHPTR) : 0;
    call(self, SW_CALL_DEFINE_IMAGE_TILING, image, flags ? address(WORDS, 0) : 3, 3, 4, flags);
    call(self, SW_CALL_RENDER_IMAGE, image, choose(self, 4), x, y, 0);
}

/* It takes the place of any session before it. The first label is the key. */
static void move_session(script *self)
{
    call(self, SW_CALL_SET_ENCRYPTION, address(BYTES, 0), 0, value(SW_ENCR_BLOWFISH_FROM_MEMORY), 0,
         0);
    sw_cipher_free(self->cipher);
    self->cipher = sw_cipher_new_blowfish((const uint8_t *)LABELS[0], SW_MEMORY_KEY_SIZE, 0);
}

static void move_encrypted(script *self)
{
    size_t start = self->out.size;
    (choose(self, 2) ? move_native : move_any_packet)(self);
    if (self->cipher) {
        sw_cipher_wrap(self->cipher, value(SW_CMD_CRYPT), &self->out, start);
    }
}

/* Stores a file under a label, at once or by filling, and returns the label. */
static uint32_t store_file(script *self, const sw_buffer *file, sw_name type)
{
    uint32_t label = choose_label(self);
    uint32_t source = choose(self, 2) ? address(BYTES, SAMPLE_AT) : 0;
    if (source) {
        send_bytes(self, SW_DATA_MEM, source, file->data, file->size);
    }
    call(self, SW_CALL_CREATE_RESOURCE, label, label, source, (uint32_t)file->size, value(type));
    if (!source) {
        send_bytes(self, SW_RESOURCE_MEM, 0, file->data, file->size);
    }
    if (choose(self, 4) == 1) {
        uint8_t damage = fuzz_byte(&self->input);
        send_bytes(self, SW_RESOURCE_MEM, fuzz_byte(&self->input), &damage, 1);
    }
    return label;
}

static void move_sample(script *self)
{
    enum { PNG, WAV, GZIP, RSA_KEY, KINDS };
    static const sw_name types[KINDS] = {SW_RTYPE_PNG, SW_RTYPE_WAV, SW_RTYPE_GZIP, SW_RTYPE_RAW};
    static sw_buffer files[KINDS];
    if (files[PNG].size == 0) {
        static const uint32_t pixels[PICTURE_SIDE * PICTURE_SIDE] = {0xFFFF0000, 0x8000FF00};
        sw_png_encode(pixels, PICTURE_SIDE, PICTURE_SIDE, &files[PNG], NULL);
        sample_wav(&files[WAV], 4);
        sample_gzip(&files[GZIP], pixels, sizeof pixels);
        sw_cipher_free(sw_cipher_new_rsa_server(SW_MIN_RSA_BITS, 1, &files[RSA_KEY]));
    }
    uint32_t kind = choose(self, KINDS);
    uint32_t label = store_file(self, &files[kind], types[kind]);
    uint32_t number = script_number(self);
    if (kind == GZIP) {
        call(self, SW_CALL_LOAD_RESOURCE, label, 0, number, choose(self, MAX_RUN), 0);
    } else if (kind == RSA_KEY) {
        call(self, SW_CALL_SET_ENCRYPTION, number, 0, choose_value(self, SW_GROUP_ENCRYPTION), 0,
             0);
    } else {
        call(self, kind == PNG ? SW_CALL_CREATE_IMAGE_FR : SW_CALL_CREATE_SOUND_FR, number, label,
             0, 0, 0);
    }
}

static void move_package(script *self)
{
    if (self->package_depth == MAX_PACKAGE_DEPTH) {
        return;
    }
    sw_buffer outer = self->out;
    self->out = (sw_buffer){0};
    self->package_depth++;
    for (uint32_t count = choose(self, 4); count > 0; count--) {
        script_move(self);
    }
    self->package_depth--;
    sw_buffer package = self->out;
    self->out = outer;
    call(self, SW_CALL_LOAD_PACKAGE, store_file(self, &package, SW_RTYPE_PACKAGE), 0, 0, 0, 0);
    sw_buffer_free(&package);
}

void script_move(script *self)
{
    static void (*const moves[])(script *) = {
        move_native,   move_native,  move_native,    move_code,       move_code,   move_data,
        move_event,    move_io,      move_bind,      move_multicall,  move_sample, move_draw,
        move_sendback, move_session, move_encrypted, move_any_packet, move_raw,    move_package};
    uint32_t choice = fuzz_byte(&self->input);
    /* Usually, or else the second exception would end nearly every run. */
    if (choice < UINT8_MAX - 2 * MAX_RUN) {
        poke(self, SW_IO_MEM, value(SW_IO_EXCP_EX), 0);
    }
    moves[choice % (sizeof moves / sizeof *moves)](self);
}

void script_free(script *self)
{
    sw_buffer_free(&self->out);
    sw_cipher_free(self->cipher);
}
