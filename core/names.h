/* Every symbolic name of the protocol. An SW_ name is an index into a constants table, never the
 * number on the wire. The names of one group are adjacent. */
#ifndef SW_NAMES_H
#define SW_NAMES_H

#include "core/opcodes.h"

/* X(name, group, ...). Only opcodes use the further columns. */
#define SW_NAMES(X)                                                                                \
    X(CMD_CALL, PACKET, 0)                                                                         \
    X(CMD_EVENT, PACKET, 0)                                                                        \
    X(CMD_DATA, PACKET, 0)                                                                         \
    X(CMD_SENDBACK, PACKET, 0)                                                                     \
    X(CMD_FEATURES, PACKET, 0)                                                                     \
    X(CMD_CRYPT, PACKET, 0)                                                                        \
    X(CMD_DEBUG, PACKET, 0)                                                                        \
    X(MATTR_SENDBACK_ADD, SENDBACK, 0)                                                             \
    X(MATTR_SENDBACK_REMOVE, SENDBACK, 0)                                                          \
    X(DATA_MEM, MEMORY, 0)                                                                         \
    X(PROGRAM_MEM, MEMORY, 0)                                                                      \
    X(VECTOR_MEM, MEMORY, 0)                                                                       \
    X(IO_MEM, MEMORY, 0)                                                                           \
    X(RESOURCE_MEM, MEMORY, 0)                                                                     \
    X(REGISTER_MEM, MEMORY, 0)                                                                     \
    X(MEM_8BIT, WIDTH, 0)                                                                          \
    X(MEM_16BIT, WIDTH, 0)                                                                         \
    X(MEM_32BIT, WIDTH, 0)                                                                         \
    X(VEC_VBLANK, EVENT, 0)                                                                        \
    X(VEC_KEYPRESS, EVENT, 0)                                                                      \
    X(VEC_SCREENCLICK, EVENT, 0)                                                                   \
    X(VEC_TEXTLINE, EVENT, 0)                                                                      \
    X(VEC_TIMER, EVENT, 0)                                                                         \
    X(VEC_RESULT, EVENT, 0)                                                                        \
    X(VEC_EXCEPTION, EVENT, 0)                                                                     \
    X(VEC_EXTERNAL, EVENT, 0)                                                                      \
    X(VEC_NETSTATE, EVENT, 0)                                                                      \
    X(CALL_NOOP, NATIVE, 0)                                                                        \
    X(CALL_SEND_EVENT, NATIVE, 0)                                                                  \
    X(CALL_SEND_USER_EVENT, NATIVE, 0)                                                             \
    X(CALL_SEND_DATA, NATIVE, 0)                                                                   \
    X(CALL_MEMCPY, NATIVE, 0)                                                                      \
    X(CALL_MEMSET, NATIVE, 0)                                                                      \
    X(CALL_QSORT, NATIVE, 0)                                                                       \
    X(CALL_ENTER_LINEMODE, NATIVE, 0)                                                              \
    X(CALL_CREATE_RESOURCE, NATIVE, 0)                                                             \
    X(CALL_LOAD_RESOURCE, NATIVE, 0)                                                               \
    X(CALL_CLEAR_AREA, NATIVE, 0)                                                                  \
    X(CALL_CREATE_IMAGE, NATIVE, 0)                                                                \
    X(CALL_CREATE_IMAGE_FR, NATIVE, 0)                                                             \
    X(CALL_SET_RENDER_TARGET, NATIVE, 0)                                                           \
    X(CALL_DEFINE_IMAGE_TILING, NATIVE, 0)                                                         \
    X(CALL_RENDER_IMAGE, NATIVE, 0)                                                                \
    X(CALL_SET_ENCRYPTION, NATIVE, 0)                                                              \
    X(CALL_LOAD_PACKAGE, NATIVE, 0)                                                                \
    X(CALL_MAP_MEM, NATIVE, 0)                                                                     \
    X(CALL_DEBUG_PRINT, NATIVE, 0)                                                                 \
    X(CALL_ALERT, NATIVE, 0)                                                                       \
    X(CALL_CREATE_SOUND, NATIVE, 0)                                                                \
    X(CALL_CREATE_SOUND_FR, NATIVE, 0)                                                             \
    X(CALL_PLAY_SOUND, NATIVE, 0)                                                                  \
    X(CALL_REMOVE_RESOURCES, NATIVE, 0)                                                            \
    X(CALL_GET_FEATURE, NATIVE, 0)                                                                 \
    X(CALL_RESET, NATIVE, 0)                                                                       \
    X(CALL_GENERATE_RANDOM, NATIVE, 0)                                                             \
    X(CALL_SET_MULTICALL, NATIVE, 0)                                                               \
    X(CALL_DO_MULTICALL, NATIVE, 0)                                                                \
    SW_OPCODES(X)                                                                                  \
    X(IO_APPID, IO, 0)                                                                             \
    X(IO_TIMER, IO, 0)                                                                             \
    X(IO_TIMER_TRIGGER, IO, 0)                                                                     \
    X(IO_SERVERIP, IO, 0)                                                                          \
    X(IO_SERVERPORT, IO, 0)                                                                        \
    X(IO_CYCLES, IO, 0)                                                                            \
    X(IO_MAXCYCLES, IO, 0)                                                                         \
    X(IO_GAMEPAD, IO, 0)                                                                           \
    X(IO_POINTERX, IO, 0)                                                                          \
    X(IO_POINTERY, IO, 0)                                                                          \
    X(IO_POINTERBTN, IO, 0)                                                                        \
    X(IO_DISPLAYMODE, IO, 0)                                                                       \
    X(IO_CLIPX0, IO, 0)                                                                            \
    X(IO_CLIPY0, IO, 0)                                                                            \
    X(IO_CLIPX1, IO, 0)                                                                            \
    X(IO_CLIPY1, IO, 0)                                                                            \
    X(IO_NETSTATE, IO, 0)                                                                          \
    X(IO_BYTESSENT, IO, 0)                                                                         \
    X(IO_BYTESRECV, IO, 0)                                                                         \
    X(IO_SRAM, IO, 0)                                                                              \
    X(IO_LATENCY, IO, 0)                                                                           \
    X(IO_EXCP_EX, IO, 0)                                                                           \
    X(IO_EXCP_CALL, IO, 0)                                                                         \
    X(IO_EXCP_ADR, IO, 0)                                                                          \
    X(IO_EXCP_PC, IO, 0)                                                                           \
    X(IO_XDIVIDER, IO, 0)                                                                          \
    X(IO_YDIVIDER, IO, 0)                                                                          \
    X(NS_DISCONNECTED, NETSTATE, 0)                                                                \
    X(NS_CONNECTING, NETSTATE, 0)                                                                  \
    X(NS_CONNECTED, NETSTATE, 0)                                                                   \
    X(NS_RESET, NETSTATE, 0)                                                                       \
    X(NS_QUIT, NETSTATE, 0)                                                                        \
    X(EXCP_MEM_READ, EXCEPTION, 0)                                                                 \
    X(EXCP_MEM_WRITE, EXCEPTION, 0)                                                                \
    X(EXCP_NATIVE_CALL, EXCEPTION, 0)                                                              \
    X(EXCP_MAX_CYCLES, EXCEPTION, 0)                                                               \
    X(EXCP_ILLEGAL_OP, EXCEPTION, 0)                                                               \
    X(EXCP_DIV_ZERO, EXCEPTION, 0)                                                                 \
    X(EXCP_STACK, EXCEPTION, 0)                                                                    \
    X(RC_SUCCESS, RESULT, 0)                                                                       \
    X(RC_ERROR, RESULT, 0)                                                                         \
    X(RC_ERR_RES_NOT_FOUND, RESULT, 0)                                                             \
    X(RC_ERR_CALL_NOT_FOUND, RESULT, 0)                                                            \
    X(FV_HAS_PC_KEYBOARD, FEATURE, 0)                                                              \
    X(FV_HAS_TOUCHSCREEN, FEATURE, 0)                                                              \
    X(FV_HAS_MOUSE, FEATURE, 0)                                                                    \
    X(FV_HAS_VIRTUAL_KEYBOARD, FEATURE, 0)                                                         \
    X(FV_HAS_PHONEPAD, FEATURE, 0)                                                                 \
    X(FV_HAS_NUMPAD, FEATURE, 0)                                                                   \
    X(FV_HAS_SIMPLE_JOYSTICK, FEATURE, 0)                                                          \
    X(FV_HAS_GAMEPAD, FEATURE, 0)                                                                  \
    X(FV_HAS_SCREEN, FEATURE, 0)                                                                   \
    X(FV_HAS_EU, FEATURE, 0)                                                                       \
    X(FV_HAS_ENCRYPTION, FEATURE, 0)                                                               \
    X(FV_HAS_SOUND, FEATURE, 0)                                                                    \
    X(FV_HAS_DEBUG_OUTPUT, FEATURE, 0)                                                             \
    X(FV_HAS_GZIP, FEATURE, 0)                                                                     \
    X(FV_SCREEN_BPP, FEATURE, 0)                                                                   \
    X(FV_MOUSE_BUTTONS, FEATURE, 0)                                                                \
    X(FV_KEYBOARD_KEYS, FEATURE, 0)                                                                \
    X(FV_ALPHA_BLEND, FEATURE, 0)                                                                  \
    X(FV_SCREEN_HEIGHT, FEATURE, 0)                                                                \
    X(FV_SCREEN_WIDTH, FEATURE, 0)                                                                 \
    X(FV_MAX_PACKET_SIZE, FEATURE, 0)                                                              \
    X(FV_IMAGE_SLOTS, FEATURE, 0)                                                                  \
    X(FV_SOUND_SLOTS, FEATURE, 0)                                                                  \
    X(FV_MAX_IMAGE_WIDTH, FEATURE, 0)                                                              \
    X(FV_DATA_SIZE, FEATURE, 0)                                                                    \
    X(FV_PROGRAM_SIZE, FEATURE, 0)                                                                 \
    X(FV_RESOURCE_SIZE, FEATURE, 0)                                                                \
    X(FV_MEMORY_SIZE, FEATURE, 0)                                                                  \
    X(FV_STACK_SIZE, FEATURE, 0)                                                                   \
    X(FV_SOUND_FORMATS, FEATURE, 0)                                                                \
    X(FV_IMAGE_FORMATS, FEATURE, 0)                                                                \
    X(FV_CUSTOM, FEATURE, 0)                                                                       \
    X(RTYPE_RAW, RESOURCE_TYPE, 0)                                                                 \
    X(RTYPE_GZIP, RESOURCE_TYPE, 0)                                                                \
    X(RTYPE_PACKAGE, RESOURCE_TYPE, 0)                                                             \
    X(RTYPE_PNG, RESOURCE_TYPE, 0)                                                                 \
    X(RTYPE_WAV, RESOURCE_TYPE, 0)                                                                 \
    X(IMG_RENDERTARGET, IMAGE_FLAG, 0)                                                             \
    X(IMG_ALPHA, IMAGE_FLAG, 0)                                                                    \
    X(IMG_LAZY, IMAGE_FLAG, 0)                                                                     \
    X(TS_WIDTHPTR, TILING_FLAG, 0)                                                                 \
    X(SFMT_PCM16S, SOUND_FORMAT, 0)                                                                \
    X(INP_TEXT, INPUT_TYPE, 0)                                                                     \
    X(INP_NUMBER, INPUT_TYPE, 0)                                                                   \
    X(INP_LETTERS, INPUT_TYPE, 0)                                                                  \
    X(INP_WORDS, INPUT_TYPE, 0)                                                                    \
    X(INP_PASSWORD, INPUT_TYPE, 0)                                                                 \
    X(INP_PHONE_NUMBER, INPUT_TYPE, 0)                                                             \
    X(INP_EMAIL, INPUT_TYPE, 0)                                                                    \
    X(ENCR_NONE, ENCRYPTION, 0)                                                                    \
    X(ENCR_BLOWFISH_FROM_RES, ENCRYPTION, 0)                                                       \
    X(ENCR_BLOWFISH_FROM_MEMORY, ENCRYPTION, 0)                                                    \
    X(ENCR_RSA_FROM_RES, ENCRYPTION, 0)                                                            \
    X(ALERT_SOUND, ALERT_FLAG, 0)                                                                  \
    X(ALERT_VIBRATE, ALERT_FLAG, 0)                                                                \
    X(ALERT_BACKLIGHT, ALERT_FLAG, 0)                                                              \
    X(ALERT_LED, ALERT_FLAG, 0)                                                                    \
    X(ALERT_POPUP, ALERT_FLAG, 0)                                                                  \
    X(ALERT_DISCRETE, ALERT_FLAG, 0)                                                               \
    X(ALERT_NORMAL, ALERT_FLAG, 0)                                                                 \
    X(ALERT_NOISY, ALERT_FLAG, 0)                                                                  \
    X(ALERT_PROGRESSIVE, ALERT_FLAG, 0)                                                            \
    X(RR_UNUSED, REMOVE_FLAG, 0)                                                                   \
    X(RES_SEND_FEATURES, RESET_FLAG, 0)                                                            \
    X(RES_CLEAR_SCREEN, RESET_FLAG, 0)                                                             \
    X(RES_DELETE_MEMORY, RESET_FLAG, 0)                                                            \
    X(RES_CLEAR_LOADED_RESOURCES, RESET_FLAG, 0)                                                   \
    X(RES_CLEAR_PROGRAM, RESET_FLAG, 0)                                                            \
    X(RES_CLEAR_VECTORS, RESET_FLAG, 0)                                                            \
    X(RES_CLEAR_REGISTERS, RESET_FLAG, 0)                                                          \
    X(RES_QUIT, RESET_FLAG, 0)                                                                     \
    X(RES_CLEAR_SRAM, RESET_FLAG, 0)                                                               \
    X(MC_INDIRECT, MULTICALL_FLAG, 0)                                                              \
    X(MC_XDIV, MULTICALL_FLAG, 0)                                                                  \
    X(MC_YDIV, MULTICALL_FLAG, 0)                                                                  \
    X(GPAD_RIGHT, GAMEPAD, 0)                                                                      \
    X(GPAD_LEFT, GAMEPAD, 0)                                                                       \
    X(GPAD_UP, GAMEPAD, 0)                                                                         \
    X(GPAD_DOWN, GAMEPAD, 0)                                                                       \
    X(GPAD_ACTION, GAMEPAD, 0)                                                                     \
    X(KEY_RIGHT, KEY, 0)                                                                           \
    X(KEY_LEFT, KEY, 0)                                                                            \
    X(KEY_UP, KEY, 0)                                                                              \
    X(KEY_DOWN, KEY, 0)                                                                            \
    X(KEY_ACTION, KEY, 0)                                                                          \
    X(KEY_BACK, KEY, 0)

#define SW_NAME_ENUMERATOR(name, ...) SW_##name,
typedef enum { SW_NAMES(SW_NAME_ENUMERATOR) SW_NAME_COUNT, SW_NO_NAME = SW_NAME_COUNT } sw_name;
#undef SW_NAME_ENUMERATOR

typedef enum {
    SW_GROUP_PACKET,
    SW_GROUP_SENDBACK,
    SW_GROUP_MEMORY,
    SW_GROUP_WIDTH,
    SW_GROUP_EVENT,
    SW_GROUP_NATIVE,
    SW_GROUP_OPCODE,
    SW_GROUP_IO,
    SW_GROUP_NETSTATE,
    SW_GROUP_EXCEPTION,
    SW_GROUP_RESULT,
    SW_GROUP_FEATURE,
    SW_GROUP_RESOURCE_TYPE,
    SW_GROUP_IMAGE_FLAG,
    SW_GROUP_TILING_FLAG,
    SW_GROUP_SOUND_FORMAT,
    SW_GROUP_INPUT_TYPE,
    SW_GROUP_ENCRYPTION,
    SW_GROUP_ALERT_FLAG,
    SW_GROUP_REMOVE_FLAG,
    SW_GROUP_RESET_FLAG,
    SW_GROUP_MULTICALL_FLAG,
    SW_GROUP_GAMEPAD,
    SW_GROUP_KEY,
    SW_GROUP_COUNT
} sw_group;

/* The specification's spelling, such as "OP_MIN". */
const char *sw_name_text(sw_name name);
sw_group sw_name_group(sw_name name);

/* SW_NO_NAME if the text is not a name. */
sw_name sw_name_parse(const char *text);

#endif
