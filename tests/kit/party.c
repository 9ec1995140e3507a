#include "tests/kit/party.h"

#include "tests/kit/kit.h"

static void on_receiving(void *user, const sw_packet *packet)
{
    guest *who = user;
    size_t size = SW_HEADER_SIZE + packet->payload_size;
    who->packets++;
    who->longest_packet = size > who->longest_packet ? size : who->longest_packet;
}

static void on_exception(void *user, const sw_exception *exception)
{
    (void)user;
    ck_abort_msg("%s at %u", sw_name_text(exception->kind), exception->pc);
}

void party_start(party *self, const sw_constants *constants)
{
    sw_constants defaults;
    sw_constants_init(&defaults);
    constants = constants != NULL ? constants : &defaults;
    *self = (party){.game = {&self->content, &self->counts, {0}}, .world = sw_world_new(constants)};
    sw_error error;
    ck_assert_msg(demo_content_init(&self->content, constants, &error), "%s", error.message);
    sw_profile_init(&self->profile, constants);
    self->profile.hooks = (sw_hooks){.receiving = on_receiving, .exception = on_exception};
}

void party_leave(guest *who)
{
    if (who->client != NULL) {
        demo_player_free(&who->player);
        sw_client_free(who->client);
        who->client = NULL;
    }
}

void party_end(party *self)
{
    for (size_t i = 0; i < self->count; i++) {
        party_leave(&self->guests[i]);
    }
    ck_assert(LIST_EMPTY(&self->game.lobby));
    sw_world_free(self->world);
    demo_content_free(&self->content);
}

guest *party_join(party *self, sw_store *store)
{
    ck_assert_uint_lt(self->count, PARTY_MAX_GUESTS);
    guest *who = &self->guests[self->count++];
    who->profile = self->profile;
    who->client = sw_client_new(self->world, &who->profile, store, who, 0);
    demo_player_init(&who->player, &self->game);
    sw_client_connected(who->client, 0, 0);
    party_run(self, 0);
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_READY), 1);
    return who;
}

/* The server gets its bytes one at a time, so that every split is tried. */
static bool exchange(guest *who)
{
    size_t size = 0;
    const uint8_t *bytes = sw_client_output(who->client, &size);
    for (size_t i = 0; i < size; i++) {
        bool room_told = false;
        demo_drop drop = demo_player_receive(&who->player, bytes + i, 1, &room_told);
        if (drop != DEMO_KEEP) {
            ck_abort_msg("the server dropped the client, with cause %d", drop);
        }
    }
    sw_client_output_sent(who->client, size);
    sw_buffer *answer = &who->player.out.bytes;
    bool busy = size > 0 || answer->size > 0;
    if (answer->size > 0) {
        sw_client_receive(who->client, answer->data, answer->size, 0);
        sw_buffer_free(answer);
    }
    return busy;
}

static void settle(party *self)
{
    for (bool busy = true; busy;) {
        busy = false;
        for (size_t i = 0; i < self->count; i++) {
            busy |= self->guests[i].client != NULL && exchange(&self->guests[i]);
        }
    }
}

void party_run(party *self, int frames)
{
    settle(self);
    for (int frame = 0; frame < frames; frame++) {
        for (size_t i = 0; i < self->count; i++) {
            if (self->guests[i].client != NULL) {
                sw_client_frame(self->guests[i].client, 0);
            }
        }
        settle(self);
    }
}

uint32_t guest_peek(const guest *who, uint32_t address)
{
    uint32_t value = 0;
    ck_assert(sw_client_peek(who->client, SW_DATA_MEM, address, &value));
    return value;
}
