/* Prints two results of the solver at each point of points.h: in a large workspace, and in the first of
 * ever larger ones that is enough. Each is misaligned, holds rubbish, and ends where its allocation does.
 */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define M_UNDECIDED (-1)
#define M_DOMAIN (-2)
#define M_NO_SPACE (-3)

#include "points.h"
#include "solver.h"

enum { LARGE = 1 << 18 };

static int solve_in(size_t size, const double *values)
{
    size_t offset = 1 + size % 8;
    unsigned char *memory = (unsigned char *)malloc(offset + size);
    if (!memory) abort();
    memset(memory, (int)(size % 255), offset + size);
    int count = solve_exactly(memory + offset, size, values);
    free(memory);
    return count;
}

int main(void)
{
    for (size_t i = 0; i < sizeof points / sizeof points[0]; i++) {
        int cramped = M_NO_SPACE;
        for (size_t size = i % 64; cramped == M_NO_SPACE && size < LARGE; size += 4 + size / 4) cramped = solve_in(size, points[i].doubles);
        printf("%d %d\n", solve_in(LARGE, points[i].doubles), cramped);
    }
    return 0;
}
