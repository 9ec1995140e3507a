/* A text file that is compiled into the program; see embed_files in cmake/generate.cmake. */
#ifndef SUPPORT_EMBEDDED_H
#define SUPPORT_EMBEDDED_H

typedef struct {
    const char *path; /* from the project's root */
    const char *text;
} embedded_file;

#endif
