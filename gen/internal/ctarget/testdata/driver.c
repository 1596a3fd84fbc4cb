/* Prints the three functions' results at each point of points.h, which also defines ARGUMENTS.
 *
 * The double function also runs at the float function's point, which rounding may have moved off a boundary.
 * The exact function runs twice: in the header's workspace, and in a cramped one whose size changes from
 * point to point. Both are misaligned and end where their allocation does.
 */
#include <stdio.h>
#include <stdlib.h>

#include "m.h"
#include "points.h"

#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
#include <xmmintrin.h>
#endif

static int exact_in(size_t size, size_t offset, const double *p)
{
    unsigned char *memory = (unsigned char *)malloc(offset + size + !(offset + size));
    if (!memory) abort();
    int count = m_count_exact(memory + offset, size MORE_ARGUMENTS(p));
    free(memory);
    (void)p;
    return count;
}

int main(void)
{
    /* Widened first: once the processor flushes, the conversion itself turns a subnormal float into 0. */
    static volatile double floats_as_doubles[sizeof points / sizeof points[0]][sizeof points[0].floats / sizeof(float)];
    for (size_t i = 0; i < sizeof points / sizeof points[0]; i++)
        for (size_t v = 0; v < sizeof points[i].floats / sizeof(float); v++) floats_as_doubles[i][v] = points[i].floats[v];
#if defined(FLUSH_TO_ZERO) && defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    for (size_t i = 0; i < sizeof points / sizeof points[0]; i++) {
        size_t size = points[i].room == 0 ? M_WORK_SIZE_SMALL : points[i].room == 1 ? M_WORK_SIZE : (size_t)2 << 20;
        double widened[sizeof points[i].floats / sizeof(float)];
        for (size_t v = 0; v < sizeof widened / sizeof *widened; v++) widened[v] = floats_as_doubles[i][v];
        printf("%d %d %d %d %d\n", m_count(ARGUMENTS(points[i].doubles)), m_countf(ARGUMENTS(points[i].floats)), m_count(ARGUMENTS(widened)),
               exact_in(size, i % 4, points[i].doubles), exact_in(i * i % (M_WORK_SIZE_SMALL / (1 + i % 64) + 1), i % 8, points[i].doubles));
    }
    return 0;
}
