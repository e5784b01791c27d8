// Quicksort through a comparison function, as qsort has it, and heapsort.
#include "bench.h"

enum { COUNT = 1 << 20 };
static u32 items[COUNT];

static int ascending(const u32 *a, const u32 *b) { return *a < *b ? -1 : *a > *b; }
static int (*volatile order)(const u32 *, const u32 *) = ascending;

static void swap(u32 *a, u32 *b) {
	u32 kept = *a;
	*a = *b;
	*b = kept;
}

static void quicksort(u32 *low, u32 *high, int (*compare)(const u32 *, const u32 *)) {
	while (low < high) {
		u32 pivot = low[(high - low) / 2], *left = low, *right = high;
		while (left <= right) {
			while (compare(left, &pivot) < 0) left++;
			while (compare(right, &pivot) > 0) right--;
			if (left <= right) swap(left++, right--);
		}
		quicksort(low, right, compare);
		low = left;
	}
}

static void sift(long parent, long count) {
	for (long child; (child = 2 * parent + 1) < count; parent = child) {
		if (child + 1 < count && items[child + 1] > items[child]) child++;
		if (items[parent] >= items[child]) return;
		swap(&items[parent], &items[child]);
	}
}

static void heapsort(void) {
	for (long parent = COUNT / 2; parent-- > 0;) sift(parent, COUNT);
	for (long end = COUNT; --end > 0;) {
		swap(&items[0], &items[end]);
		sift(0, end);
	}
}

u64 work(void) {
	u64 state = 1, sum = 0;
	for (int round = 0; round < 4 * SCALE; round++) {
		for (long i = 0; i < COUNT; i++) items[i] = next_random(&state);
		if (round % 2) heapsort();
		else quicksort(items, items + COUNT - 1, order);
		for (long i = 0; i < COUNT; i++) sum = sum * 31 + items[i];
	}
	return sum;
}
