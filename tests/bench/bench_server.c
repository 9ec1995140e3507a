/* The least server that answers, in Swimmer or in HTTP, so that generators of both can be compared.
 * It prints its address, and ends when its standard input closes.
 *
 *     bench_server http
 *     bench_server swimmer [PROGRAM.asm]
 *
 * A Swimmer client must be little-endian. It is sent the program, whose on_start runs once and
 * whose on_frame runs on each frame, and then gets one packet for each event. */
#include "core/assembler.h"
#include "core/wire.h"
#include "support/address.h"
#include "support/alloc.h"
#include "support/file.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

enum { BATCH = 1024, READ_SIZE = 4096, MAX_SOURCE_SIZE = 1 << 20, WORDS_PER_PACKET = 250 };

static const char http_answer[] = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";

typedef struct {
    bool http;
    sw_constants constants;
    sw_buffer greeting;
    sw_buffer answer;
    sw_buffer out;
    int listener;
    int poller;
} server;

typedef struct {
    int socket;
    sw_buffer in;
} connection;

static void add_words(server *self, sw_name memory, uint32_t offset, const uint32_t *words,
                      size_t count)
{
    const uint32_t *number = self->constants.value;
    size_t start = sw_packet_begin(&self->greeting, number[SW_CMD_DATA], number[memory]);
    sw_wire_append(&self->greeting, 4, SW_LITTLE_ENDIAN, offset);
    for (size_t i = 0; i < count; i++) {
        sw_wire_append(&self->greeting, 4, SW_LITTLE_ENDIAN, words[i]);
    }
    sw_packet_end(&self->greeting, start);
}

static bool add_program(server *self, const sw_program *program, sw_error *error)
{
    uint32_t on_start = 0;
    uint32_t on_frame = 0;
    if (!sw_program_label(program, "on_start", &on_start) ||
        !sw_program_label(program, "on_frame", &on_frame)) {
        return sw_fail(error, "the program needs the labels on_start and on_frame");
    }
    for (size_t at = 0; at < program->count; at += WORDS_PER_PACKET) {
        size_t left = program->count - at;
        add_words(self, SW_PROGRAM_MEM, (uint32_t)at, program->words + at,
                  left < WORDS_PER_PACKET ? left : WORDS_PER_PACKET);
    }
    const uint32_t *number = self->constants.value;
    sw_packet_append(&self->greeting, number[SW_CMD_CALL], 0, &on_start, 1, SW_LITTLE_ENDIAN);
    add_words(self, SW_VECTOR_MEM, number[SW_VEC_VBLANK], &on_frame, 1);
    return true;
}

static bool load_program(server *self, const char *path, sw_error *error)
{
    sw_buffer text = {0};
    sw_program program = {0};
    sw_assembly_options options = {.file = path, .constants = &self->constants};
    bool loaded = file_read_text(path, MAX_SOURCE_SIZE, &text, error) &&
                  sw_assemble(sw_buffer_text(&text), &options, &program, error) &&
                  add_program(self, &program, error);
    sw_program_free(&program);
    sw_buffer_free(&text);
    return loaded;
}

static bool prepare_packets(server *self, const char *program, sw_error *error)
{
    if (self->http) {
        sw_buffer_puts(&self->answer, http_answer);
        return true;
    }
    /* A DataPacket to the zero page, as long as the HTTP answer. */
    const uint32_t words[(sizeof http_answer - SW_HEADER_SIZE) / 4] = {0};
    const uint32_t *number = self->constants.value;
    sw_packet_append(&self->answer, number[SW_CMD_DATA], number[SW_DATA_MEM], words,
                     sizeof words / sizeof *words, SW_LITTLE_ENDIAN);
    if (program != NULL) {
        return load_program(self, program, error);
    }
    sw_buffer_append(&self->greeting, self->answer.data, self->answer.size);
    return true;
}

/* These answer the first request into `out`, and return its size, or 0 if it is not whole. */
static size_t answer_http(server *self, const sw_buffer *in)
{
    const char *end = strstr(sw_buffer_text(in), "\r\n\r\n");
    if (end == NULL) {
        return 0;
    }
    sw_buffer_append(&self->out, self->answer.data, self->answer.size);
    return (size_t)(end + 4 - sw_buffer_text(in));
}

static size_t answer_swimmer(server *self, const sw_buffer *in)
{
    sw_packet packet;
    if (sw_packet_parse(in->data, in->size, &packet) != SW_FRAME_WHOLE) {
        return 0;
    }
    bool greets = packet.cmd == self->constants.value[SW_CMD_FEATURES];
    const sw_buffer *reply = greets ? &self->greeting : &self->answer;
    sw_buffer_append(&self->out, reply->data, reply->size);
    return SW_HEADER_SIZE + packet.payload_size;
}

/* False when the connection is over. Replies fit a socket's buffer, so a short write ends it. */
static bool serve(server *self, connection *peer)
{
    uint8_t bytes[READ_SIZE];
    ssize_t size = recv(peer->socket, bytes, sizeof bytes, 0);
    if (size <= 0) {
        return size < 0 && errno == EAGAIN;
    }
    sw_buffer_append(&peer->in, bytes, (size_t)size);
    sw_buffer_truncate(&self->out, 0);
    for (size_t used = 1; used > 0 && peer->in.size > 0;) {
        used = self->http ? answer_http(self, &peer->in) : answer_swimmer(self, &peer->in);
        sw_buffer_consume(&peer->in, used);
    }
    return peer->in.size < READ_SIZE && send(peer->socket, self->out.data, self->out.size,
                                             MSG_NOSIGNAL) == (ssize_t)self->out.size;
}

static void watch(const server *self, int descriptor, void *tag)
{
    struct epoll_event wanted = {.events = EPOLLIN, .data.ptr = tag};
    epoll_ctl(self->poller, EPOLL_CTL_ADD, descriptor, &wanted);
}

static void accept_all(const server *self)
{
    for (int socket; (socket = accept4(self->listener, NULL, NULL, SOCK_NONBLOCK)) >= 0;) {
        const int on = 1;
        setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        connection *peer = alloc_array(1, sizeof *peer);
        peer->socket = socket;
        watch(self, socket, peer);
    }
}

static void run(server *self)
{
    self->poller = epoll_create1(0);
    watch(self, STDIN_FILENO, NULL);
    watch(self, self->listener, self);
    for (;;) {
        struct epoll_event events[BATCH];
        int count = epoll_wait(self->poller, events, BATCH, -1);
        for (int i = 0; i < count; i++) {
            connection *peer = events[i].data.ptr;
            if (peer == NULL) {
                return;
            }
            if (events[i].data.ptr == self) {
                accept_all(self);
            } else if (!serve(self, peer)) {
                close(peer->socket);
                sw_buffer_free(&peer->in);
                free(peer);
            }
        }
    }
}

int main(int argc, char **argv)
{
    static server self;
    self.http = argc == 2 && strcmp(argv[1], "http") == 0;
    if (!self.http && (argc < 2 || argc > 3 || strcmp(argv[1], "swimmer") != 0)) {
        fputs("usage: bench_server http | swimmer [PROGRAM.asm]\n", stderr);
        return EXIT_FAILURE;
    }
    sw_constants_init(&self.constants);
    endpoint place = {.host = "127.0.0.1"};
    sw_error error;
    self.listener = prepare_packets(&self, argv[2], &error) ? endpoint_listen(&place, &error) : -1;
    if (self.listener < 0) {
        fprintf(stderr, "bench_server: %s\n", error.message);
        return EXIT_FAILURE;
    }
    printf("listening on %s:%u\n", place.host, place.port);
    fflush(stdout);
    run(&self);

    /* Only the kernel knows the connections that are left, so a leak check would blame them. */
    _exit(EXIT_SUCCESS);
}
