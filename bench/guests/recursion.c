// Fibonacci numbers, Takeuchi's function and the queens problem.
#include "bench.h"

static u64 fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static int tak(int x, int y, int z) { return y >= x ? z : tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)); }

static u64 queens(u32 all, u32 columns, u32 left, u32 right) {
	u64 count = columns == all;
	for (u32 open = all & ~(columns | left | right); open != 0; open &= open - 1) {
		u32 bit = open & -open;
		count += queens(all, columns | bit, (left | bit) << 1, (right | bit) >> 1);
	}
	return count;
}

u64 work(void) {
	static volatile int zero;
	u64 sum = 0;
	for (int round = 0; round < SCALE; round++) {
		sum += fibonacci(35 + zero) + tak(28 + zero, 18, 8) + queens(0x1fff + zero, 0, 0, 0);
	}
	return sum;
}
