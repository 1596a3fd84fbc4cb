/* Can the arm reach a target? Each function is tried only if the cheaper one is undecided. */
#include <stdio.h>

#include "arm2r.h"

static int poses(float l1, float l2, float px, float py)
{
    static unsigned char work[ARM2R_WORK_SIZE_SMALL];
    int n = arm2r_countf(l1, l2, px, py);
    if (n == ARM2R_UNDECIDED) n = arm2r_count(l1, l2, px, py);
    if (n == ARM2R_UNDECIDED) n = arm2r_count_exact(work, sizeof work, l1, l2, px, py);
    return n;
}

int main(void)
{
    printf("within reach: %d\n", poses(1, 0.75f, 1, 0.5f));
    printf("at full stretch: %d\n", poses(1, 0.75f, 0, 1.75f));
    printf("one float farther: %d\n", poses(1, 0.75f, 0, 1.7500001f));
    printf("with no forearm: %s\n", poses(1, 0, 1, 0) == ARM2R_DOMAIN ? "outside the domain" : "?");
    return 0;
}
