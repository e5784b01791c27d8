// IPIs to nobody: the cheapest hypercall that KVM serves.
#include "bench.h"

u64 work(void) {
	u64 failures = 0;
	for (long call = 0; call < CALLS; call++) failures += hvcl(0x100, 1, 0, 0, 0) != 0;
	return failures;
}
