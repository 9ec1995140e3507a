#include "reports/metrics.h"

#include "reports/prometheus.h"
#include "support/alloc.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_CONNECTIONS = 16, MAX_REQUEST_SIZE = 8192, IDLE_SECONDS = 10 };

struct metrics_server {
    struct evhttp *http;
    struct evconnlistener *listener;
    sw_buffer text;
    /* evhttp has no limit on connections, so the newest are held here and each ends the oldest. */
    struct bufferevent *connections[MAX_CONNECTIONS];
    size_t oldest;
};

static void release_connection(struct bufferevent *connection)
{
    if (connection != NULL) {
        /* evhttp lets go on a timeout. If it has done so already, nothing is listening. */
        bufferevent_trigger_event(connection, BEV_EVENT_READING | BEV_EVENT_TIMEOUT, 0);
        bufferevent_decref(connection);
    }
}

static struct bufferevent *on_connection(struct event_base *base, void *argument)
{
    metrics_server *server = argument;
    release_connection(server->connections[server->oldest]);
    struct bufferevent *connection = bufferevent_socket_new(base, -1, BEV_OPT_CLOSE_ON_FREE);
    if (connection != NULL) {
        bufferevent_incref(connection);
        bufferevent_setwatermark(connection, EV_READ, 0, 2 * MAX_REQUEST_SIZE);
    }
    server->connections[server->oldest] = connection;
    server->oldest = (server->oldest + 1) % MAX_CONNECTIONS;
    return connection;
}

/* Out of descriptors, the listener would spin. The next update starts it again. */
static void on_accept_error(struct evconnlistener *listener, void *argument)
{
    (void)argument;
    evconnlistener_disable(listener);
}

static void on_scrape(struct evhttp_request *request, void *argument)
{
    const metrics_server *server = argument;
    struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
    evhttp_add_header(headers, "Content-Type", PROMETHEUS_CONTENT_TYPE);
    evhttp_add_header(headers, "Connection", "close");
    if (evhttp_request_get_command(request) == EVHTTP_REQ_GET) {
        evbuffer_add(evhttp_request_get_output_buffer(request), sw_buffer_text(&server->text),
                     server->text.size);
    }
    evhttp_send_reply(request, HTTP_OK, "OK", NULL);
}

static bool configure(metrics_server *server)
{
    evhttp_set_allowed_methods(server->http, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD);
    evhttp_set_max_headers_size(server->http, MAX_REQUEST_SIZE);
    evhttp_set_max_body_size(server->http, 0);
    evhttp_set_timeout(server->http, IDLE_SECONDS);
    evhttp_set_bevcb(server->http, on_connection, server);
    return evhttp_set_cb(server->http, "/metrics", on_scrape, server) == 0;
}

metrics_server *metrics_server_start(struct event_base *base, endpoint *place, sw_error *error)
{
    int descriptor = endpoint_listen(place, error);
    if (descriptor < 0) {
        return NULL;
    }
    metrics_server *server = alloc_array(1, sizeof *server);
    server->http = evhttp_new(base);
    struct evhttp_bound_socket *bound =
        server->http != NULL && configure(server)
            ? evhttp_accept_socket_with_handle(server->http, descriptor)
            : NULL;
    if (bound == NULL) {
        sw_error_set(error, "cannot serve metrics: out of memory");
        close(descriptor);
        metrics_server_free(server);
        return NULL;
    }
    server->listener = evhttp_bound_socket_get_listener(bound);
    evconnlistener_set_error_cb(server->listener, on_accept_error);
    metrics_server_update(server, &(load_report){0});
    return server;
}

void metrics_server_update(metrics_server *server, const load_report *snapshot)
{
    sw_buffer_free(&server->text);
    prometheus_write(snapshot, &server->text);
    evconnlistener_enable(server->listener);
}

void metrics_server_free(metrics_server *server)
{
    if (server == NULL) {
        return;
    }
    for (size_t i = 0; i < MAX_CONNECTIONS; i++) {
        release_connection(server->connections[i]);
    }
    if (server->http != NULL) {
        evhttp_free(server->http);
    }
    sw_buffer_free(&server->text);
    free(server);
}
