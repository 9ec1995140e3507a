#include "core/client/media_resource.h"
#include "core/client/packet.h"
#include "core/media/gzip.h"

/* For each packed byte; an unpacked one costs a unit. */
enum { GZIP_FILE_WORK = 4 };

void sw_native_create_resource(sw_client *client)
{
    const uint32_t *r = client->registers;
    sw_resource_query query;
    if (sw_query_read_required(&query, client, r[0], r[1])) {
        sw_resources_create(client, &query.id, r[4], r[2], r[3]);
    }
}

void sw_native_remove_resources(sw_client *client)
{
    const uint32_t *r = client->registers;
    sw_resource_query query;
    if (sw_query_read(&query, client, r[0], r[1])) {
        sw_resources_remove(client, &query.id, r[2] & sw_constant(client, SW_RR_UNUSED));
    }
}

typedef struct {
    uint32_t target;
    uint32_t offset;
    uint32_t length; /* 0 for all that follows */
} load_request;

static uint64_t clipped_length(load_request request, uint64_t size)
{
    uint64_t left = request.offset < size ? size - request.offset : 0;
    return request.length && request.length < left ? request.length : left;
}

/* The loaders give a result code, or SW_NO_NAME if they raised or ended the client. */
static sw_name load_raw(sw_client *client, sw_content *content, load_request request)
{
    size_t length = (size_t)clipped_length(request, content->size);
    /* The target may be this very resource. A second reference makes that write take a copy. */
    sw_content_hold(content);
    bool done = length == 0 || sw_memory_write_bytes(client, request.target,
                                                     content->bytes + request.offset, length);
    sw_content_release(content);
    return done ? SW_RC_SUCCESS : SW_NO_NAME;
}

static bool check_gzip(sw_client *client, sw_content *content)
{
    if (content->facts.gzip != SW_UNCHECKED) {
        return true;
    }
    uint64_t unpacked = 0;
    if (!sw_budget_work(client, (uint64_t)content->size * GZIP_FILE_WORK)) {
        return false;
    }
    bool intact = sw_gzip_measure(content->bytes, content->size, client->profile->budget.turn_work,
                                  &unpacked);
    if (!sw_budget_work(client, unpacked)) {
        return false;
    }
    content->facts.gzip = intact ? SW_INTACT : SW_DAMAGED;
    content->facts.unpacked_size = unpacked;
    return true;
}

static sw_name unpack(sw_client *client, const sw_content *content, load_request request,
                      size_t length)
{
    uint8_t *bytes = sw_budget_alloc(client, length);
    if (!bytes) {
        return SW_NO_NAME;
    }
    bool done = false;
    if (sw_gzip_read(content->bytes, content->size, request.offset, bytes, length)) {
        done = sw_memory_write_bytes(client, request.target, bytes, length);
    } else {
        sw_budget_out_of_memory(client); /* the file itself has been checked */
    }
    sw_budget_free(client, bytes, length);
    return done ? SW_RC_SUCCESS : SW_NO_NAME;
}

static sw_name load_gzip(sw_client *client, sw_content *content, load_request request)
{
    if (!sw_feature(client, SW_FV_HAS_GZIP)) {
        return SW_RC_ERROR;
    }
    if (!check_gzip(client, content)) {
        return SW_NO_NAME;
    }
    if (content->facts.gzip == SW_DAMAGED) {
        return SW_RC_ERROR;
    }
    uint64_t length = clipped_length(request, content->facts.unpacked_size);
    if (length == 0) {
        return SW_RC_SUCCESS;
    }
    uint64_t work = (uint64_t)content->size * GZIP_FILE_WORK + request.offset + length;
    if (!sw_memory_check_bytes(client, request.target, length, SW_WRITE) ||
        !sw_budget_work(client, work)) {
        return SW_NO_NAME;
    }
    return unpack(client, content, request, (size_t)length);
}

void sw_native_load_resource(sw_client *client)
{
    const uint32_t *r = client->registers;
    load_request request = {r[2], r[3], r[4]};
    sw_entry *entry = NULL;
    if (!sw_resources_look_up(client, r[0], r[1], &entry)) {
        return;
    }
    sw_name code = SW_RC_ERR_RES_NOT_FOUND;
    if (entry) {
        code = entry->resource.type == sw_constant(client, SW_RTYPE_GZIP)
                   ? load_gzip(client, entry->content, request)
                   : load_raw(client, entry->content, request);
    }
    if (code == SW_RC_SUCCESS) {
        sw_resources_map(client, entry);
    }
    if (code != SW_NO_NAME) {
        sw_event_result(client, SW_CALL_LOAD_RESOURCE, code, request.target);
    }
}

static bool holds_whole_packets(const sw_content *content)
{
    sw_packet packet = {0};
    for (size_t at = 0; at < content->size; at += SW_HEADER_SIZE + packet.payload_size) {
        if (sw_packet_parse(content->bytes + at, content->size - at, &packet) != SW_FRAME_WHOLE) {
            return false;
        }
    }
    return true;
}

static sw_name run_package(sw_client *client, const sw_entry *entry)
{
    sw_content *content = entry->content;
    size_t size = content->size;
    if (!sw_budget_work(client, size / SW_HEADER_SIZE)) {
        return SW_NO_NAME;
    }
    if (entry->resource.type != sw_constant(client, SW_RTYPE_PACKAGE) ||
        !holds_whole_packets(content)) {
        return SW_RC_ERROR;
    }
    /* A package may remove or rewrite its own resource, and then these bytes are a copy. */
    if (!sw_budget_take(client, size)) {
        return SW_NO_NAME;
    }
    sw_content_hold(content);
    bool done = sw_packet_handle_package(client, content->bytes, size);
    sw_content_release(content);
    sw_budget_give(client, size);
    return done ? SW_RC_SUCCESS : SW_NO_NAME;
}

void sw_native_load_package(sw_client *client)
{
    uint32_t hash = client->registers[0];
    sw_entry *entry = NULL;
    if (!sw_resources_look_up(client, hash, 0, &entry)) {
        return;
    }
    sw_name code = entry ? run_package(client, entry) : SW_RC_ERR_RES_NOT_FOUND;
    if (code != SW_NO_NAME) {
        sw_event_result(client, SW_CALL_LOAD_PACKAGE, code, hash);
    }
}
