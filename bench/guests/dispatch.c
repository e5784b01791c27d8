// A stack machine with a switch for its dispatch, counting Collatz steps.
#include "bench.h"

enum { PUSH, LOAD, STORE, ADD, MULTIPLY, HALVE, ODD, LESS, JUMP, JUMP_IF_ZERO, DUPLICATE, RETURN };
enum { N, STEPS };

static const u8 collatz[] = {
	/*  0 */ PUSH, 1, LOAD, N, LESS, JUMP_IF_ZERO, 36,
	/*  7 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
	/* 14 */ LOAD, N, DUPLICATE, ODD, JUMP_IF_ZERO, 31,
	/* 20 */ PUSH, 3, MULTIPLY, PUSH, 1, ADD, STORE, N, JUMP, 0, RETURN,
	/* 31 */ HALVE, STORE, N, JUMP, 0,
	/* 36 */ LOAD, STEPS, RETURN,
};
static const u8 *volatile program = collatz;

static u64 interpret(const u8 *code, u64 argument) {
	u64 stack[16], variables[2] = { argument, 0 }, *top = stack;
	for (const u8 *at = code;;) {
		switch (*at++) {
		case PUSH: *++top = *at++; break;
		case LOAD: *++top = variables[*at++]; break;
		case STORE: variables[*at++] = *top--; break;
		case ADD: top--, top[0] += top[1]; break;
		case MULTIPLY: top--, top[0] *= top[1]; break;
		case HALVE: *top /= 2; break;
		case ODD: *top &= 1; break;
		case LESS: top--, top[0] = top[0] < top[1]; break;
		case JUMP: at = code + *at; break;
		case JUMP_IF_ZERO: at = *top-- ? at + 1 : code + *at; break;
		case DUPLICATE: top++, top[0] = top[-1]; break;
		default: return *top;
		}
	}
}

u64 work(void) {
	u64 sum = 0;
	for (u64 n = 1; n < 60000 * SCALE; n++) sum += interpret(program, n);
	return sum;
}
