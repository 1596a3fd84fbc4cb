/* Prints, for each point of points.h, the solving function's result and then the doubles of each solution. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "m.h"
#include "points.h"

#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
#include <xmmintrin.h>
#endif

int main(void)
{
#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    for (size_t i = 0; i < sizeof points / sizeof points[0]; i++) {
        m_solution out[M_MAX_SOLVE];
        int count = m_solve(out MORE_ARGUMENTS(points[i].doubles));
        printf("%d", count);
        for (int k = 0; k < count * (int)(sizeof *out / sizeof(double)); k++) {
            uint64_t bits;
            memcpy(&bits, (const char *)out + k * sizeof bits, sizeof bits);
            printf(" %08lx%08lx", (unsigned long)(bits >> 32), (unsigned long)(bits & 0xffffffffu));
        }
        printf("\n");
    }
    return 0;
}
