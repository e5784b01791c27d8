// ChaCha rounds and FNV-1a over a buffer, then an open-addressed hash table.
#include "bench.h"

enum { WORDS = 1 << 14, SLOTS = 1 << 16 };
static u32 buffer[WORDS];
static u64 table[SLOTS];

#define MIX(a, b, d, bits) (a += b, d = __builtin_rotateleft32(d ^ a, bits))
#define QUARTER(a, b, c, d) (MIX(x[a], x[b], x[d], 16), MIX(x[c], x[d], x[b], 12), MIX(x[a], x[b], x[d], 8), MIX(x[c], x[d], x[b], 7))

static void scramble(u32 *block) {
	u32 x[16];
	for (int i = 0; i < 16; i++) x[i] = block[i];
	for (int round = 0; round < 10; round++) {
		QUARTER(0, 4, 8, 12), QUARTER(1, 5, 9, 13), QUARTER(2, 6, 10, 14), QUARTER(3, 7, 11, 15);
		QUARTER(0, 5, 10, 15), QUARTER(1, 6, 11, 12), QUARTER(2, 7, 8, 13), QUARTER(3, 4, 9, 14);
	}
	for (int i = 0; i < 16; i++) block[i] += x[i];
}

static u64 fnv(const u8 *bytes, long length) {
	u64 hash = 0xcbf29ce484222325;
	for (long i = 0; i < length; i++) hash = (hash ^ bytes[i]) * 0x100000001b3;
	return hash;
}

static u64 count_probes(u64 salt) {
	u64 probes = 0;
	for (long i = 0; i < SLOTS; i++) table[i] = 0;
	for (long i = 0; i < WORDS; i++) {
		u64 key = (buffer[i] ^ salt) | 1, slot = key * 0x9e3779b97f4a7c15 >> 48;
		for (; table[slot] != 0 && table[slot] != key; probes++) slot = (slot + 1) % SLOTS;
		table[slot] = key;
	}
	return probes;
}

u64 work(void) {
	u64 state = 1, sum = 0;
	for (long i = 0; i < WORDS; i++) buffer[i] = next_random(&state);
	for (int round = 0; round < 1600 * SCALE; round++) {
		for (long i = 0; i < WORDS; i += 16) scramble(buffer + i);
		sum += count_probes(sum + fnv((const u8 *)buffer, sizeof buffer));
	}
	return sum;
}
