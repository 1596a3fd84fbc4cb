/* Prints, for each function, the most stack and the mean instructions that it takes at the points of
 * points.h, and how many of them it decides. It needs qemu's mps2-an386 with -icount shift=7.
 */
#include <stdint.h>
#include <stdio.h>

#include "m.h"
#include "points.h"

enum { POINTS = sizeof points / sizeof points[0], PAINTED = 32768, PAINT = 0x5a5a5a5a };

static volatile uint32_t *const timer = (volatile uint32_t *)0x40000000; /* control, value, reload */
static unsigned char work[M_WORK_SIZE_SMALL < 1 << 20 ? M_WORK_SIZE_SMALL : 1 << 20];

#ifdef M_MAX_SOLVE
enum { FUNCTIONS = 4 };
static m_solution out[M_MAX_SOLVE];
#define SOLVE(p) m_solve(out MORE_ARGUMENTS(p))
#else
enum { FUNCTIONS = 3 };
#define SOLVE(p) 0
#endif

int main(void)
{
    timer[2] = UINT32_MAX;
    timer[0] = 1;
    for (int function = 0; function < FUNCTIONS; function++) {
        uint64_t ticks = 0;
        int decided = 0;
        volatile uint32_t *stack, *deepest;
        __asm__ volatile("mov %0, sp" : "=r"(stack));
        for (deepest = stack - 1; deepest > stack - PAINTED; deepest--) *deepest = PAINT;
        for (int i = 0; i < POINTS; i++) {
            timer[1] = UINT32_MAX;
            int count = function == 0   ? m_countf(ARGUMENTS(points[i].floats))
                        : function == 1 ? m_count(ARGUMENTS(points[i].doubles))
                        : function == 2 ? m_count_exact(work, sizeof work MORE_ARGUMENTS(points[i].doubles))
                                        : SOLVE(points[i].doubles);
            ticks += UINT32_MAX - timer[1];
            decided += count >= 0;
        }
        for (deepest++; deepest < stack && *deepest == PAINT; deepest++) continue;
        /* An instruction takes 128 ns, and a tick 40. */
        printf("%d %lu %d\n", 4 * (int)(stack - deepest), (unsigned long)(ticks * 40 / 128 / POINTS), decided);
    }
    return 0;
}
