#include "conformance/fuzz/draw/draw.h"

#include "conformance/fuzz/draw/author.h"
#include "support/random.h"

enum {
    SHARING_CASES = 48, /* in each round */
    MOST_STEPS = 3,
    MOST_FUEL = 16,
    WORDS_PER_CONSTRUCT = 10,
    LABELS_PER_CONSTRUCT = 3,
    MOST_GAP_WORDS = 600,
    LARGEST_BANK = 160,
    LARGE_ZERO_PAGE = 600,
    FAR_OFFSET = 0x10000,
    FAR_WINDOW = 64,
    AMPLE_DATA = 64 << 10,
    VAST_DATA = 1 << 20
};

_Static_assert(MOST_STEPS *(1 + MOST_FUEL * LABELS_PER_CONSTRUCT) <= MOST_LABELS, "too few labels");

/* Few, since each stays mapped for the rest of the round. */
static const uint8_t bank_numbers[] = {0x01, 0x10, 0x7F, 0x80, 0xFF};
enum { BANK_COUNT = sizeof bank_numbers };

static uint32_t draw_width(author *self)
{
    uint32_t bits = 8U << draw_between(self, 0, 2);
    return self->allowed->follows[bits == 8 ? RELIES_ON_8BIT : RELIES_ON_16BIT] ? bits : 32;
}

static void add_bank(author *self, uint32_t number, region content)
{
    author_add(self, (sample_line){
                         LINE_BANK,
                         SW_NO_NAME,
                         3,
                         {term_fixed(number), term_value(content.size), term_fixed(content.bits)}});
}

static void draw_banks(author *self)
{
    uint64_t data = self->allowed->client->data_bytes;
    uint64_t share = (data / sizeof(uint32_t) - SW_ZERO_PAGE_WORDS) / (BANK_COUNT + 1);
    uint32_t largest = share < LARGEST_BANK ? (uint32_t)share : LARGEST_BANK;
    self->regions[self->region_count++] = (region){0, SW_ZERO_PAGE_WORDS, 32};
    if (self->own_setup && data >= AMPLE_DATA && draw_one_in(self, 2)) {
        self->regions[0].size = LARGE_ZERO_PAGE;
        add_bank(self, 0, self->regions[0]);
    }
    for (size_t i = 0; largest > 0 && i < BANK_COUNT; i++) {
        if (draw_one_in(self, 3)) {
            uint32_t size = draw_between(self, 1, draw_one_in(self, 3) ? largest : 1 + largest / 4);
            region content = {bank_address(bank_numbers[i]), size, draw_width(self)};
            self->regions[self->region_count++] = content;
            add_bank(self, bank_numbers[i], content);
        }
    }
}

/* Maps one of the case's banks anew, at times so large that offsets pass 16 bits. */
static void draw_mapping(author *self)
{
    static const char *const types[] = {"DATA_MEM | MEM_8BIT", "DATA_MEM | MEM_16BIT",
                                        "DATA_MEM | MEM_32BIT"};
    region *content = &self->regions[draw_between(self, 1, self->region_count - 1)];
    uint32_t bank = content->first >> SW_BANK_SHIFT;
    uint32_t offset = 0;
    if (self->allowed->client->data_bytes >= VAST_DATA && content == &self->regions[1] &&
        draw_one_in(self, 2)) {
        offset = FAR_OFFSET - FAR_WINDOW / 2;
        content->size = FAR_WINDOW;
    }
    content->first = bank_address(bank) + offset;
    content->bits = draw_width(self);
    author_add(self, (sample_line){LINE_CALL,
                                   SW_CALL_MAP_MEM,
                                   3,
                                   {term_fixed(bank), term_value(offset + content->size),
                                    term_named(types[content->bits / 16], 0)}});
    for (uint32_t i = 0; i < content->size; i++) {
        uint32_t value = draw_value(self) & UINT32_MAX >> (32 - content->bits);
        author_add(self, line_given(SW_DATA_MEM, content->first + i, term_value(value)));
    }
}

sample draw_sample(const allowance *allowed, uint64_t seed, uint64_t index)
{
    author self = {.allowed = allowed, .own_setup = index % ROUND_SIZE >= SHARING_CASES};
    uint64_t mixed = random_next(&seed) + index;
    self.random = random_next(&mixed);
    draw_banks(&self);
    /* The first cases are small, and do without the harness's wrapper, whose own opcodes would
     * else be taken for a fault of whatever it wraps. */
    bool warming_up = index < SHARING_CASES;
    uint32_t words = allowed->client->program_words;
    uint32_t steps = warming_up ? 1 : draw_between(&self, 1, MOST_STEPS);
    uint32_t fuel = words / WORDS_PER_CONSTRUCT / (steps + 1);
    fuel = fuel > MOST_FUEL ? MOST_FUEL : fuel + (fuel == 0);
    self.gap_room =
        draw_one_in(&self, 4) ? (words / 2 < MOST_GAP_WORDS ? words / 2 : MOST_GAP_WORDS) : 0;
    for (uint32_t i = 0; i < steps; i++) {
        if (self.own_setup && self.region_count > 1 && draw_one_in(&self, 3)) {
            draw_mapping(&self);
        }
        bool runs = allowed->client->has_eu && !draw_one_in(&self, self.own_setup ? 2 : 6);
        self.uses_scratch = runs && !warming_up && draw_one_in(&self, 3);
        self.fuel = draw_between(&self, 1, fuel);
        if (runs) {
            draw_code(&self);
        } else {
            draw_call(&self, false);
        }
    }
    return self.out;
}
