/* Runs the steps of steps.h on each kind of ball. After each it prints the result as a radius and the terms
 * of its centre, in hexadecimal, or "refused".
 */
#include <stdio.h>

#include "m.c"
#include "steps.h"

#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
#include <xmmintrin.h>
#endif

enum { REGISTERS = 64, STEPS = sizeof steps / sizeof steps[0] };

static void print_double(const bank_double *b, int x) { printf("%a %a\n", b[x].radius, b[x].mid); }
static void print_float(const bank_float *b, int x) { printf("%a %a\n", (double)b[x].radius, (double)b[x].mid); }

static void print_double_pair(const bank_double_pair *b, int x) { printf("%a %a %a\n", b[x].radius, b[x].mid, b[x].low); }
static void print_float_pair(const bank_float_pair *b, int x) { printf("%a %a %a\n", (double)b[x].radius, (double)b[x].mid, (double)b[x].low); }

static void print_wide(const bank_wide *b, int x)
{
    printf("%a*%ld", (double)b->balls[x].radius.size, 28L * b->balls[x].radius.exponent);
    for (int i = 0; i < b->balls[x].length; i++) printf(" %a*%ld", (double)digits_of(b, x)[i], 28L * (b->balls[x].exponent - i));
    printf("\n");
}

/* A refused result becomes 1, here and in the test. */
#define RUN(kind, b, run)                                                                              \
    set_##kind(b, REG_ONE, 1, 0), set_##kind(b, REG_HALF, 0.5f, 0);                                    \
    for (int i = 0; i < STEPS; i++) {                                                                  \
        const code_word *s = steps[i];                                                                 \
        int ok = 1;                                                                                    \
        if (s[0] == OP_INPUT) input_##kind(b, s[1], &run, s[2]);                                       \
        if (s[0] == OP_CONSTANT) constant_##kind(b, s[1], s + 2);                                      \
        if (s[0] == OP_SUM) sum_##kind(b, s[1], s + 4, s[2], s[3]);                                    \
        if (s[0] == OP_INVERSE) ok = sign_##kind(b, s[2]) & 1 && invert_##kind(b, s[1], s[2]);         \
        if (s[0] == OP_SIGNS) ok = sign_##kind(b, s[2]) == 1 && square_root_##kind(b, s[1], s[2]);     \
        if (ok) print_##kind(b, s[1]);                                                                 \
        else set_##kind(b, s[1], 1, 0), puts("refused");                                               \
    }

int main(void)
{
    static bank_double doubles[REGISTERS];
    static bank_float floats[REGISTERS];
    static bank_double_pair double_pairs[REGISTERS];
    static bank_float_pair float_pairs[REGISTERS];
    static wide_ball balls[REGISTERS];
    static int32_t digits[REGISTERS * MOST_DIGITS];
    program_run of_doubles = {0}, of_floats = {0};
#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    of_doubles.doubles = double_inputs, of_floats.floats = float_inputs;
    RUN(double, doubles, of_doubles)
    RUN(float, floats, of_floats)
    RUN(double_pair, double_pairs, of_doubles)
    RUN(float_pair, float_pairs, of_floats)
    for (int precision = 4; precision <= MOST_DIGITS; precision *= 8) {
        bank_wide bank = {balls, digits, precision, 0};
        RUN(wide, (&bank), (*(precision == 4 ? &of_floats : &of_doubles)))
    }
    return 0;
}
