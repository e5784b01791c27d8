// Copies by words, by misaligned words and by bytes, within 4 MiB.
#include "bench.h"

enum { BYTES = 2 << 20 };
static u64 source[BYTES / 8 + 1], target[BYTES / 8 + 1];

typedef u64 __attribute__((aligned(1), may_alias)) loose;

__attribute__((noinline)) static void copy_words(loose *to, const loose *from, long count) {
	for (long i = 0; i < count; i += 4) {
		u64 a = from[i], b = from[i + 1], c = from[i + 2], d = from[i + 3];
		to[i] = a, to[i + 1] = b, to[i + 2] = c, to[i + 3] = d;
	}
}

__attribute__((noinline)) static void copy_bytes(u8 *to, const u8 *from, long count) {
	while (count-- > 0) *to++ = *from++;
}

u64 work(void) {
	u64 state = 1, sum = 0;
	for (long i = 0; i < BYTES / 8; i++) source[i] = next_random(&state);
	for (int round = 0; round < 500 * SCALE; round++) {
		copy_words(target, source, BYTES / 8);
		copy_words(source, (const loose *)((const u8 *)target + 3), BYTES / 8);
		copy_bytes((u8 *)source + BYTES / 2, (const u8 *)target + round % 64, BYTES / 4);
		sum = sum * 31 + source[round];
	}
	return sum;
}
