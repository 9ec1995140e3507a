#include "harness/demo/setup.h"

#include "core/features.h"
#include "harness/demo/view.h"

#include <stdio.h>

enum { KIB = 1024, USUAL_WIDTH = 320, USUAL_HEIGHT = 240 };
enum { MEMORY_NEEDED = 4 * (DEMO_SHEET_SIZE * DEMO_SHEET_SIZE + SW_ZERO_PAGE_WORDS) + KIB };

static const char prompt[DEMO_LABEL_SIZE] = "Your name";
static const char resource_name[DEMO_LABEL_SIZE] = "island.png";
static const uint32_t application_id[SW_APPID_WORDS] = {0x6D1F42A7, 0x90C35BE8, 0x2A74D6F1,
                                                        0xB85E0C39};

/* A limit that the client does not state is taken to be enough. */
static bool allows(const sw_features *features, sw_name limit, size_t needed)
{
    return !sw_features_has(features, limit) || sw_features_get(features, limit) >= needed;
}

/* For limits in KiB, where 0 also means that none is stated. */
static bool allows_bytes(const sw_features *features, sw_name limit, size_t needed)
{
    uint64_t stated = sw_features_get(features, limit);
    return stated == 0 || stated * KIB >= needed;
}

static bool can_run(const sw_features *features, const demo_content *content)
{
    return sw_features_has(features, SW_FV_HAS_EU) &&
           allows(features, SW_FV_PROGRAM_SIZE, content->program.count) &&
           allows(features, SW_FV_STACK_SIZE, DEMO_STACK_WORDS);
}

static bool can_show_tiles(const sw_features *features, const demo_content *content)
{
    uint32_t png = content->constants.value[SW_RTYPE_PNG];
    return sw_features_has_format(features, SW_FV_IMAGE_FORMATS, png) &&
           allows(features, SW_FV_IMAGE_SLOTS, DEMO_IMAGE + 1) &&
           allows(features, SW_FV_MAX_IMAGE_WIDTH, DEMO_SHEET_SIZE) &&
           allows(features, SW_FV_ALPHA_BLEND, 1) &&
           allows_bytes(features, SW_FV_RESOURCE_SIZE, content->tiles.size) &&
           allows_bytes(features, SW_FV_MEMORY_SIZE, MEMORY_NEEDED);
}

static uint16_t stated_or(const sw_features *features, sw_name feature, uint16_t usual)
{
    uint32_t stated = sw_features_get(features, feature);
    return stated > 0 ? (uint16_t)stated : usual;
}

static demo_session session_for(const sw_features *features, const demo_content *content)
{
    demo_session session = {.runs_code = can_run(features, content)};
    if (sw_features_has(features, SW_FV_HAS_SCREEN)) {
        session.width = stated_or(features, SW_FV_SCREEN_WIDTH, USUAL_WIDTH);
        session.height = stated_or(features, SW_FV_SCREEN_HEIGHT, USUAL_HEIGHT);
        session.runs_code = session.runs_code && can_show_tiles(features, content);
    }
    return session;
}

/* Where the server needs to hear of an event, it does not rely on the start-up vectors. */
static void send_basics(demo_outbox *out)
{
    static const sw_name events[] = {SW_VEC_EXCEPTION, SW_VEC_RESULT, SW_VEC_TEXTLINE};
    const uint32_t *number = out->constants->value;
    for (size_t i = 0; i < sizeof events / sizeof *events; i++) {
        demo_send_words(out, SW_VECTOR_MEM, number[events[i]],
                        DEMO_WORDS(SW_NATIVE_BIT | number[SW_CALL_SEND_EVENT]));
    }
    demo_send_words(out, SW_IO_MEM, number[SW_IO_APPID], application_id, SW_APPID_WORDS);
    demo_send_call(
        out, SW_CALL_MAP_MEM,
        DEMO_WORDS(DEMO_BANK, DEMO_BANK_SIZE, number[SW_DATA_MEM] | number[SW_MEM_8BIT]));
}

static void send_program(demo_player *player)
{
    const demo_content *content = player->game->content;
    demo_outbox *out = &player->out;
    if (player->session.width > 0) {
        demo_send_call(out, SW_CALL_DEFINE_IMAGE_TILING,
                       DEMO_WORDS(DEMO_IMAGE, DEMO_TILE_SIZE, DEMO_TILE_SIZE, DEMO_TILE_COUNT, 0));
        demo_send_bytes(out, SW_DATA_MEM, DEMO_AT_STATUS, DEMO_STATUS_TEXT, DEMO_STATUS_SIZE);
    }
    demo_send_bytes(out, SW_DATA_MEM, DEMO_AT_MAP, content->map, sizeof content->map);
    demo_send_words(out, SW_PROGRAM_MEM, 0, content->program.words, content->program.count);
    demo_send_sendback(out, DEMO_WORD_POSE, 1);
    for (size_t i = 0; i < DEMO_BINDING_COUNT; i++) {
        demo_send_words(out, SW_VECTOR_MEM, content->bindings[i].index,
                        &content->bindings[i].target, 1);
    }
}

static void finish(demo_player *player)
{
    demo_outbox *out = &player->out;
    demo_seat *seat = demo_player_seat(player);
    snprintf(seat->name, sizeof seat->name, "GUEST %c", (char)('1' + player->seat));
    seat->changed = true;
    player->session.stage = DEMO_PLAYING;
    demo_send_words(out, SW_DATA_MEM, DEMO_WORD_X,
                    DEMO_WORDS(seat->cell.x, seat->cell.y, (uint32_t)player->seat,
                               player->session.width, player->session.height));
    demo_view_show_all(player);
    if (player->session.runs_code) {
        send_program(player);
    }
    demo_send_bytes(out, SW_DATA_MEM, DEMO_AT_PROMPT, prompt, sizeof prompt);
    demo_send_call(out, SW_CALL_ENTER_LINEMODE,
                   DEMO_WORDS(DEMO_AT_TYPED, DEMO_NAME_SIZE, DEMO_AT_PROMPT,
                              out->constants->value[SW_INP_TEXT]));
    demo_send_words(out, SW_DATA_MEM, DEMO_WORD_READY, DEMO_WORDS(1));
    player->game->counts->of[DEMO_PLAYERS_READY]++;
}

static void look_up_tiles(demo_player *player, demo_stage stage)
{
    player->session.stage = stage;
    demo_send_call(&player->out, SW_CALL_CREATE_IMAGE_FR,
                   DEMO_WORDS(DEMO_IMAGE, DEMO_AT_HASH, 0, 0));
}

static void upload_tiles(demo_player *player)
{
    const sw_buffer *tiles = &player->game->content->tiles;
    demo_outbox *out = &player->out;
    demo_send_bytes(out, SW_DATA_MEM, DEMO_AT_RESOURCE_NAME, resource_name, sizeof resource_name);
    /* Older versions go first, to make room. */
    demo_send_call(out, SW_CALL_REMOVE_RESOURCES, DEMO_WORDS(0, DEMO_AT_RESOURCE_NAME, 0));
    demo_send_call(out, SW_CALL_CREATE_RESOURCE,
                   DEMO_WORDS(DEMO_AT_HASH, DEMO_AT_RESOURCE_NAME, 0, (uint32_t)tiles->size,
                              out->constants->value[SW_RTYPE_PNG]));
    demo_send_bytes(out, SW_RESOURCE_MEM, 0, tiles->data, tiles->size);
    look_up_tiles(player, DEMO_UPLOADING_TILES);
}

demo_drop demo_setup_begin(demo_player *player, const sw_packet *features_packet)
{
    const demo_content *content = player->game->content;
    sw_features features;
    if (!sw_features_decode(&features, &content->constants, features_packet, NULL)) {
        return DEMO_DROP_MALFORMED;
    }
    player->out.order = features.order;
    player->out.packet_limit = stated_or(&features, SW_FV_MAX_PACKET_SIZE, SW_MAX_PACKET_SIZE);
    if (player->out.packet_limit < DEMO_LEAST_PACKET_LIMIT) {
        return DEMO_DROP_TOO_SMALL;
    }
    player->session = session_for(&features, content);
    send_basics(&player->out);
    if (player->session.runs_code && player->session.width > 0) {
        demo_send_bytes(&player->out, SW_DATA_MEM, DEMO_AT_HASH, content->tiles_hash, SW_HASH_SIZE);
        look_up_tiles(player, DEMO_LOOKING_UP_TILES);
    } else {
        finish(player);
    }
    return DEMO_KEEP;
}

void demo_setup_result(demo_player *player, uint32_t function, uint32_t code)
{
    const uint32_t *number = player->out.constants->value;
    if (demo_player_is_ready(player) || function != number[SW_CALL_CREATE_IMAGE_FR]) {
        return;
    }
    bool found = code == number[SW_RC_SUCCESS];
    if (player->session.stage == DEMO_LOOKING_UP_TILES) {
        player->game->counts->of[found ? DEMO_CACHE_HITS : DEMO_CACHE_MISSES]++;
        if (!found) {
            upload_tiles(player);
            return;
        }
    }
    /* A client that cannot use the tiles even now gets rectangles. */
    player->session.runs_code = found;
    finish(player);
}
