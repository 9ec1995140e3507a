/* Where a client can reach the harness: the main address, and side doors to be redirected to. */
#ifndef HARNESS_DOORS_H
#define HARNESS_DOORS_H

#include "support/address.h"

enum { MAIN_DOOR, DOOR_COUNT = 5 };

typedef struct {
    endpoint main;
    uint16_t side_port;
    int sockets[DOOR_COUNT]; /* -1 for a side door that this machine cannot open */
} doors;

bool doors_open(doors *set, const endpoint *main, sw_error *error);
void doors_close(doors *set);

/* A side door's address as IO_SERVERIP holds it; 0 for the one on the main door's host. */
uint32_t door_ip(int door);

/* The open side door with that address, or -1. */
int doors_find(const doors *set, uint32_t ip);

/* A waiting connection and its door, or -1. */
int doors_accept(const doors *set, int *door);

#endif
