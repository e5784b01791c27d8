// Gravitating bodies in doubles, and the Mandelbrot set in singles.
#include "bench.h"

enum { BODIES = 16 };
static struct { double at[3], speed[3], mass; } bodies[BODIES];

static double root(double x) {
	asm("fsqrt.d %0, %0" : "+f"(x));
	return x;
}

static void advance(double step) {
	for (int i = 0; i < BODIES; i++) {
		for (int j = i + 1; j < BODIES; j++) {
			double apart[3], squared = 0.01;
			for (int k = 0; k < 3; k++) apart[k] = bodies[i].at[k] - bodies[j].at[k], squared += apart[k] * apart[k];
			double pull = step / (squared * root(squared));
			for (int k = 0; k < 3; k++) {
				bodies[i].speed[k] -= apart[k] * bodies[j].mass * pull;
				bodies[j].speed[k] += apart[k] * bodies[i].mass * pull;
			}
		}
		for (int k = 0; k < 3; k++) bodies[i].at[k] += step * bodies[i].speed[k];
	}
}

static int escape_time(float real, float imaginary) {
	int count = 0;
	for (float x = 0, y = 0; count < 100 && x * x + y * y < 4; count++) {
		float next = x * x - y * y + real;
		y = 2 * x * y + imaginary;
		x = next;
	}
	return count;
}

u64 work(void) {
	u64 state = 1, sum = 0;
	for (int i = 0; i < BODIES; i++) {
		for (int k = 0; k < 3; k++) bodies[i].at[k] = (long)(next_random(&state) % 2000) / 100.0;
		bodies[i].mass = 1 + i / 7.0;
	}
	for (int round = 0; round < 10 * SCALE; round++) {
		for (int step = 0; step < 800; step++) advance(0.001);
		for (int row = 0; row < 100; row++) {
			for (int column = 0; column < 120; column++) sum += escape_time(column / 41.f - 2, row / 43.f - 1.1f + round / 1e3f);
		}
	}
	return sum ^ (u64)(long)(bodies[0].at[0] * 1e15);
}
