#include "tests/kit/shuffle.h"

#include "core/wire.h"
#include "support/random.h"

/* Gives the names from `first` to `last` distinct numbers from `least` to `most`, 256 at most. */
static void draw(sw_constants *constants, sw_name first, sw_name last, uint32_t least,
                 uint32_t most, uint64_t *random)
{
    bool taken[256] = {false};
    for (sw_name name = first; name <= last; name++) {
        uint32_t pick;
        do {
            pick = random_below(random, most - least + 1);
        } while (taken[pick]);
        taken[pick] = true;
        constants->value[name] = least + pick;
    }
}

static void draw_bits(sw_constants *constants, sw_name first, sw_name last, uint32_t lowest,
                      uint32_t highest, uint64_t *random)
{
    draw(constants, first, last, lowest, highest, random);
    for (sw_name name = first; name <= last; name++) {
        constants->value[name] = UINT32_C(1) << constants->value[name];
    }
}

static void draw_io(sw_constants *constants, uint64_t *random)
{
    sw_constants rank;
    draw(&rank, SW_IO_APPID, SW_IO_YDIVIDER, SW_IO_APPID, SW_IO_YDIVIDER, random);
    uint32_t offset = 0;
    for (sw_name slot = SW_IO_APPID; slot <= SW_IO_YDIVIDER; slot++) {
        sw_name name = rank.value[slot];
        offset += random_below(random, 4) == 0;
        constants->value[name] = offset;
        offset += name == SW_IO_APPID ? SW_APPID_WORDS : name == SW_IO_SRAM ? SW_SRAM_WORDS : 1;
    }
}

void shuffle_constants(sw_constants *constants, uint64_t seed)
{
    sw_constants_init(constants);
    draw(constants, SW_CMD_CALL, SW_CMD_DEBUG, 0, 255, &seed);
    draw(constants, SW_MATTR_SENDBACK_ADD, SW_MATTR_SENDBACK_REMOVE, 0, 255, &seed);
    draw(constants, SW_DATA_MEM, SW_REGISTER_MEM, 0, 63, &seed);
    draw_bits(constants, SW_MEM_8BIT, SW_MEM_32BIT, 6, 30, &seed);
    draw(constants, SW_VEC_VBLANK, SW_CALL_DO_MULTICALL, 0, 255, &seed);
    draw(constants, SW_OP_LOADZ, SW_OP_JMSBR, 0, 255, &seed);
    draw_io(constants, &seed);
    draw(constants, SW_NS_DISCONNECTED, SW_NS_QUIT, 0, 15, &seed);
    draw(constants, SW_EXCP_MEM_READ, SW_EXCP_STACK, 1, 255, &seed);
    draw(constants, SW_RC_SUCCESS, SW_RC_ERR_CALL_NOT_FOUND, 0, 15, &seed);
    draw(constants, SW_FV_CUSTOM, SW_FV_CUSTOM, 64, 255, &seed);
    draw(constants, SW_FV_HAS_PC_KEYBOARD, SW_FV_IMAGE_FORMATS, 1,
         constants->value[SW_FV_CUSTOM] - 1, &seed);
    draw(constants, SW_RTYPE_RAW, SW_RTYPE_WAV, 0x5200, 0x52FF, &seed);
    draw_bits(constants, SW_IMG_RENDERTARGET, SW_IMG_LAZY, 0, 31, &seed);
    draw_bits(constants, SW_TS_WIDTHPTR, SW_TS_WIDTHPTR, 0, 31, &seed);
    draw(constants, SW_SFMT_PCM16S, SW_SFMT_PCM16S, 0, 15, &seed);
    draw(constants, SW_INP_TEXT, SW_INP_EMAIL, 0, 15, &seed);
    draw(constants, SW_ENCR_NONE, SW_ENCR_RSA_FROM_RES, 0, 15, &seed);
    draw_bits(constants, SW_ALERT_SOUND, SW_ALERT_PROGRESSIVE, 0, 31, &seed);
    draw_bits(constants, SW_RR_UNUSED, SW_RR_UNUSED, 0, 31, &seed);
    draw_bits(constants, SW_RES_SEND_FEATURES, SW_RES_CLEAR_REGISTERS, 0, 15, &seed);
    draw_bits(constants, SW_RES_QUIT, SW_RES_CLEAR_SRAM, 16, 31, &seed);
    draw_bits(constants, SW_MC_INDIRECT, SW_MC_YDIV, 24, 31, &seed);
    draw_bits(constants, SW_GPAD_RIGHT, SW_GPAD_ACTION, 0, 31, &seed);
    draw(constants, SW_KEY_RIGHT, SW_KEY_BACK, 0x10000, 0x100FF, &seed);
}
