// The C tests' harness. A test is a function whose name is a sentence, and the first failed check ends the program.
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "frame.h"

#define TEST(name)                                                                                                     \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void name##_enrol(void) { enrol(#name, name); }                                \
    static void name(void)

#define CHECK(condition) check(condition, __FILE__, __LINE__, #condition)
#define CHECK_NEAR(value, expected, slack) check_near(value, expected, slack, __FILE__, __LINE__, #value)

void enrol(const char *name, void (*test)(void));
void check(bool holds, const char *file, int line, const char *text);
void check_near(double value, double expected, double slack, const char *file, int line, const char *text);

// A seeded draw from 0 to range - 1, which owes nothing to the firmware's generator.
unsigned draw(unsigned range);

// A line of vectors.txt. A damaged frame has no plain bytes.
struct vector {
    char name[32];
    uint8_t plain[128], line[256];
    unsigned plain_length, line_length;
};

extern struct vector vectors[];
extern unsigned vector_count;

const struct vector *vector_named(const char *name);
