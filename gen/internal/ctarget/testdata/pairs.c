/* Prints the bits of multiply_add's value, low part and error for each row of steps.h. */
#include <stdio.h>

#include "m.c"
#include "steps.h"

#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
#include <xmmintrin.h>
#endif

int main(void)
{
#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        /* In the loops every pair carries an error for underflow, as after one step from zero. */
        const ball_float nothing = {0, 0, 0};
        const float least = multiply_add(nothing, nothing, 0).error;
        const ball_float c = {rows[i][0], rows[i][1], least}, a = {rows[i][2], rows[i][3], least};
        const ball_float result = multiply_add(c, a, rows[i][4]);
        uint32_t bits[3];
        memcpy(bits, &result, sizeof bits);
        printf("%lu %lu %lu\n", (unsigned long)bits[0], (unsigned long)bits[1], (unsigned long)bits[2]);
    }
    return 0;
}
