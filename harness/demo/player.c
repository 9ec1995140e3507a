#include "harness/demo/player.h"

#include "harness/demo/play.h"
#include "harness/demo/setup.h"

enum { EVENT_SIZE = 4 * 4 };

void demo_player_init(demo_player *player, demo_game *game)
{
    *player = (demo_player){
        .game = game, .out = {.constants = &game->content->constants, .counts = game->counts}};
    player->room = demo_room_join(&game->lobby, player, &player->seat);
}

void demo_player_free(demo_player *player)
{
    demo_room_leave(&player->game->lobby, player->room, player->seat);
    sw_buffer_free(&player->out.bytes);
    sw_buffer_free(&player->partial);
}

static demo_drop handle_event(demo_player *player, const sw_packet *packet)
{
    const uint32_t *number = player->out.constants->value;
    if (packet->payload_size != EVENT_SIZE) {
        return DEMO_DROP_MALFORMED;
    }
    uint32_t r1 = sw_packet_word(packet, 1, player->out.order);
    uint32_t r2 = sw_packet_word(packet, 2, player->out.order);
    uint32_t r3 = sw_packet_word(packet, 3, player->out.order);
    if (packet->param == number[SW_VEC_KEYPRESS]) {
        demo_play_key(player, r1, (int32_t)r2 > 0);
    } else if (packet->param == number[SW_VEC_SCREENCLICK]) {
        demo_play_click(player, r1, r2, (int32_t)r3 > 0);
    } else if (packet->param == number[SW_VEC_TEXTLINE]) {
        demo_play_text_entered(player);
    } else if (packet->param == number[SW_VEC_RESULT]) {
        demo_setup_result(player, r1 & ~SW_NATIVE_BIT, r2);
    } else if (packet->param == number[SW_VEC_EXCEPTION]) {
        return DEMO_DROP_EXCEPTION;
    }
    return DEMO_KEEP;
}

static demo_drop handle_data(demo_player *player, const sw_packet *packet)
{
    if (packet->param != player->out.constants->value[SW_DATA_MEM] || packet->payload_size < 4) {
        return DEMO_DROP_MALFORMED;
    }
    uint32_t address = sw_packet_word(packet, 0, player->out.order);
    size_t size = packet->payload_size - 4;
    bool expected = address == DEMO_WORD_POSE && size == 4
                        ? demo_play_pose(player, sw_packet_word(packet, 1, player->out.order))
                        : demo_play_text(player, address, packet->payload + 4, size);
    return expected ? DEMO_KEEP : DEMO_DROP_MALFORMED;
}

static demo_drop handle(demo_player *player, const sw_packet *packet)
{
    const uint32_t *number = player->out.constants->value;
    player->game->counts->of[DEMO_PACKETS_RECEIVED]++;
    if (packet->cmd == number[SW_CMD_FEATURES]) {
        return demo_setup_begin(player, packet);
    }
    if (packet->cmd == number[SW_CMD_EVENT]) {
        return handle_event(player, packet);
    }
    if (packet->cmd == number[SW_CMD_DATA]) {
        return handle_data(player, packet);
    }
    return packet->cmd == number[SW_CMD_DEBUG] ? DEMO_KEEP : DEMO_DROP_MALFORMED;
}

demo_drop demo_player_check_backlog(const demo_player *player)
{
    if (player->out.bytes.failed || player->partial.failed) {
        return DEMO_DROP_NO_MEMORY;
    }
    return player->out.bytes.size > DEMO_MAX_BACKLOG ? DEMO_DROP_SLOW_READER : DEMO_KEEP;
}

/* Handles the whole packets, and says how many bytes they took. */
static demo_drop handle_all(demo_player *player, const uint8_t *bytes, size_t size, size_t *used)
{
    demo_drop drop = DEMO_KEEP;
    for (*used = 0; drop == DEMO_KEEP && *used < size;) {
        if (player->session.stage == DEMO_AWAITING_FEATURES &&
            bytes[*used] != player->out.constants->value[SW_CMD_FEATURES]) {
            return DEMO_DROP_NOT_SWIMMER;
        }
        sw_packet packet = {0};
        sw_frame frame = sw_packet_parse(bytes + *used, size - *used, &packet);
        if (frame == SW_FRAME_BROKEN || SW_HEADER_SIZE + packet.payload_size > DEMO_MAX_INCOMING) {
            return DEMO_DROP_MALFORMED;
        }
        if (frame == SW_FRAME_PARTIAL) {
            break;
        }
        *used += SW_HEADER_SIZE + packet.payload_size;
        drop = handle(player, &packet);
        drop = drop == DEMO_KEEP ? demo_player_check_backlog(player) : drop;
    }
    return drop;
}

demo_drop demo_player_receive(demo_player *player, const uint8_t *bytes, size_t size,
                              bool *room_told)
{
    if (player->partial.size > 0) {
        sw_buffer_append(&player->partial, bytes, size);
        bytes = player->partial.data;
        size = player->partial.size;
    }
    uint32_t moves_before = player->session.moves;
    size_t used = 0;
    demo_drop drop = handle_all(player, bytes, size, &used);
    sw_buffer rest = {0};
    if (drop == DEMO_KEEP && used < size) {
        sw_buffer_append(&rest, bytes + used, size - used);
    }
    sw_buffer_free(&player->partial);
    player->partial = rest;

    /* Moves that come together are told once, so a flood is not multiplied by the room. */
    *room_told = drop == DEMO_KEEP && player->session.moves > moves_before;
    if (*room_told) {
        demo_play_announce(player);
    }
    return drop;
}
