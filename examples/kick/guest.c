/* CPU 0 holds a lock, and CPU 1 sleeps until it is free. */
#include "loongpv.h"

#define UART (*(volatile char *)0x1fe001e0)
#define EXIT (*(volatile uint32_t *)0x100f0000)

static volatile int held = 1, waiting;
char stacks[2][2048] __attribute__((aligned(16)));

static void holder(void)
{
	if (!kvm_has_feature(KVM_FEATURE_KICK) || kvm_hcall_kick(99) != KVM_HCALL_INVALID_PARAMETER)
		EXIT = 1;
	while (!waiting)
		;
	held = 0;
	while (waiting)
		kvm_hcall_kick(1);
}

static void waiter(void)
{
	waiting = 1;
	do
		__asm__ volatile("idle 0");
	while (held);
	waiting = 0;
	for (const char *text = "CPU 1 was kicked\n"; *text; text++)
		UART = *text;
	EXIT = 0;
}

void start(long cpuid)
{
	if (cpuid == 0)
		holder();
	else
		waiter();
	for (;;)
		__asm__ volatile("idle 0");
}

/* Each CPU takes a stack by its CPUID, which is CSR 0x20. */
__asm__(".globl _start\n"
	"_start: csrrd $a0, 0x20\n"
	"la.pcrel $sp, stacks + 2048\n"
	"slli.d $t0, $a0, 11\n"
	"add.d $sp, $sp, $t0\n"
	"b start");
