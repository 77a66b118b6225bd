/* The least that a Cortex-M4F needs to reach newlib's start-up code. */

#include <stdint.h>
#include <stdlib.h>

void _start(void);

static void reset(void) {
    volatile uint32_t *coprocessor_access = (volatile uint32_t *)0xE000ED88;
    *coprocessor_access |= 0xFu << 20; /* turns the floating-point unit on */
    __asm__ volatile("dsb; isb");
    _start();
}

static void fault(void) {
    _Exit(2);
}

const struct {
    uintptr_t stack_top;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void);
} vectors __attribute__((section(".vectors"))) = {0x20400000, reset, fault, fault};
