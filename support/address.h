/* TCP addresses as users write them. */
#ifndef SUPPORT_ADDRESS_H
#define SUPPORT_ADDRESS_H

#include "core/error.h"

#include <stdint.h>
#include <sys/socket.h>

typedef struct {
    char host[256];
    uint16_t port;
} endpoint;

typedef struct {
    struct sockaddr_storage storage;
    socklen_t size;
} address;

/* Reads "HOST:PORT" or "[IPV6]:PORT", for a place to connect to. */
bool endpoint_parse(const char *text, endpoint *place, sw_error *error);

/* Reads "[HOST:]PORT", for a place to listen on. HOST defaults to 127.0.0.1; port 0 is any. */
bool endpoint_parse_listen(const char *text, endpoint *place, sw_error *error);

/* Fills in up to `capacity` addresses, in the resolver's order, and returns how many; 0 fails. */
size_t endpoint_resolve(const endpoint *place, address *found, size_t capacity, sw_error *error);

/* A listening, non-blocking, close-on-exec socket, or -1. `place` gets the port that was bound. */
int endpoint_listen(endpoint *place, sw_error *error);

/* Writes the form that endpoint_parse reads. */
enum { ENDPOINT_TEXT_SIZE = 272 };
void endpoint_format(const endpoint *place, char text[ENDPOINT_TEXT_SIZE]);

#endif
