#include "check.h"

#include <math.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST = 64 };

static struct {
    const char *name;
    void (*run)(void);
} tests[MOST];
static unsigned test_count;

struct vector vectors[MOST];
unsigned vector_count;

void enrol(const char *name, void (*test)(void))
{
    CHECK(test_count < MOST);
    tests[test_count].name = name;
    tests[test_count++].run = test;
}

void check(bool holds, const char *file, int line, const char *text)
{
    if (holds)
        return;
    printf("%s:%d: failed: %s\n", file, line, text);
    exit(1);
}

void check_near(double value, double expected, double slack, const char *file, int line, const char *text)
{
    if (fabs(value - expected) <= slack)
        return;
    printf("%s:%d: %s is %g, not within %g of %g\n", file, line, text, value, slack, expected);
    exit(1);
}

unsigned draw(unsigned range)
{
    static unsigned short state[3] = {1, 2, 3};
    return (unsigned)(erand48(state) * range);
}

static unsigned from_hex(const char *text, uint8_t *bytes)
{
    unsigned count = 0;
    for (; text[0] && text[1]; text += 2)
        bytes[count++] = (uint8_t)strtoul((char[]){text[0], text[1], 0}, NULL, 16);
    return count;
}

static void read_vectors(const char *path)
{
    FILE *file = fopen(path, "r");
    CHECK(file != NULL);
    for (char text[1024], plain[256], line[512]; vector_count < MOST && fgets(text, sizeof text, file);) {
        struct vector *vector = &vectors[vector_count];
        if (text[0] == '#' || sscanf(text, "%31s %255s %511s", vector->name, plain, line) != 3)
            continue;
        vector->plain_length = from_hex(plain, vector->plain);
        vector->line_length = from_hex(line, vector->line);
        vector_count++;
    }
    fclose(file);
}

const struct vector *vector_named(const char *name)
{
    unsigned i = 0;
    while (i < vector_count && strcmp(vectors[i].name, name) != 0)
        i++;
    CHECK(i < vector_count);
    return &vectors[i];
}

// Each test has a process of its own, so that the firmware's variables start as they do at a reset.
int main(int count, char **arguments)
{
    CHECK(count == 2);
    read_vectors(arguments[1]);
    frame_prepare();
    unsigned failed = 0;
    for (unsigned i = 0; i < test_count; i++) {
        fflush(stdout);
        if (fork() == 0) {
            tests[i].run();
            _exit(0);
        }
        int status = -1;
        wait(&status);
        failed += status != 0;
        printf("%s %s\n", status == 0 ? "ok    " : "FAILED", tests[i].name);
    }
    printf("%u of %u tests passed\n", test_count - failed, test_count);
    return failed != 0;
}
