/* Starts a Cortex-M4F, then hands over to newlib, which calls main and prints through semihosting. */
#include <stdint.h>

extern uint32_t initial_stack[];
void _start(void);

static void reset(void)
{
    volatile uint32_t *coprocessor_access = (volatile uint32_t *)0xe000ed88;
    *coprocessor_access |= 0xfu << 20; /* the floating-point unit is off at reset */
    __asm__ volatile("dsb\n\tisb");
    _start();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
} vectors = {initial_stack, reset};
