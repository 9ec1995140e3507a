#include "core/client/native.h"

#include "core/client/connection.h"
#include "core/client/reset.h"
#include "core/client/world.h"

enum { CALL_WORK = 8 };

static void do_nothing(sw_client *client)
{
    (void)client;
}

static void get_feature(sw_client *client)
{
    sw_name feature = SW_FV_HAS_PC_KEYBOARD;
    while (feature < SW_FV_CUSTOM && sw_constant(client, feature) != client->registers[0]) {
        feature++;
    }
    client->registers[0] = feature < SW_FV_CUSTOM ? sw_feature(client, feature) : 0;
}

static void reset(sw_client *client)
{
    sw_reset(client, client->registers[0]);
}

static sw_native *const natives[] = {
    [SW_CALL_NOOP] = do_nothing,
    [SW_CALL_SEND_EVENT] = sw_native_send_event,
    [SW_CALL_SEND_USER_EVENT] = sw_native_send_user_event,
    [SW_CALL_SEND_DATA] = sw_native_send_data,
    [SW_CALL_MEMCPY] = sw_native_memcpy,
    [SW_CALL_MEMSET] = sw_native_memset,
    [SW_CALL_QSORT] = sw_native_qsort,
    [SW_CALL_ENTER_LINEMODE] = sw_native_enter_linemode,
    [SW_CALL_CREATE_RESOURCE] = sw_native_create_resource,
    [SW_CALL_LOAD_RESOURCE] = sw_native_load_resource,
    [SW_CALL_CLEAR_AREA] = sw_native_clear_area,
    [SW_CALL_CREATE_IMAGE] = sw_native_create_image,
    [SW_CALL_CREATE_IMAGE_FR] = sw_native_create_image_fr,
    [SW_CALL_SET_RENDER_TARGET] = sw_native_set_render_target,
    [SW_CALL_DEFINE_IMAGE_TILING] = sw_native_define_image_tiling,
    [SW_CALL_RENDER_IMAGE] = sw_native_render_image,
    [SW_CALL_SET_ENCRYPTION] = sw_native_set_encryption,
    [SW_CALL_LOAD_PACKAGE] = sw_native_load_package,
    [SW_CALL_MAP_MEM] = sw_native_map_mem,
    [SW_CALL_DEBUG_PRINT] = sw_native_debug_print,
    [SW_CALL_ALERT] = do_nothing, /* there is nobody to alert */
    [SW_CALL_CREATE_SOUND] = sw_native_create_sound,
    [SW_CALL_CREATE_SOUND_FR] = sw_native_create_sound_fr,
    [SW_CALL_PLAY_SOUND] = sw_native_play_sound,
    [SW_CALL_REMOVE_RESOURCES] = sw_native_remove_resources,
    [SW_CALL_GET_FEATURE] = get_feature,
    [SW_CALL_RESET] = reset,
    [SW_CALL_GENERATE_RANDOM] = sw_native_generate_random,
    [SW_CALL_SET_MULTICALL] = sw_native_set_multicall,
    [SW_CALL_DO_MULTICALL] = sw_native_do_multicall,
};

sw_name sw_native_find(const sw_client *client, uint32_t number)
{
    sw_name name = sw_number_map_get(&client->world->natives, number, SW_NO_NAME);
    bool lacking = name == SW_CALL_SET_ENCRYPTION && sw_feature(client, SW_FV_HAS_ENCRYPTION) == 0;
    return lacking ? SW_NO_NAME : name;
}

void sw_native_call(sw_client *client, uint32_t number)
{
    if (!sw_budget_work(client, CALL_WORK)) {
        return;
    }
    sw_name name = sw_native_find(client, number);
    sw_name caller = client->activity.origin.native;
    client->activity.origin.native = name;
    if (name != SW_NO_NAME) {
        natives[name](client);
    } else {
        sw_event_result_for(client, number, SW_RC_ERR_CALL_NOT_FOUND, 0);
    }
    sw_connection_settle(client);
    client->activity.origin.native = caller;
}
