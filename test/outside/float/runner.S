# A Linux program that reads an image (see test/float/cases.ts) from standard input, calls it, and writes it out again.

#define READ 63
#define WRITE 64
#define EXIT 93
#define RT_SIGACTION 134
#define MMAP 222
#define SIGFPE 8
#define SA_SIGINFO 4
#define PROT_ALL 7
#define MAP_PRIVATE_FIXED_ANONYMOUS 0x32
#define ROOM 0x10000000
#define CONTEXT_PC 176
#define CONTEXT_A3 (CONTEXT_PC + 8 + 8 * 7)

.macro call_linux number
	li.d	$a7, \number
	syscall	0
	bltz	$a0, fail
.endm

# Reads or writes $s4 bytes of the image, or as many as there are. Leaves the count in $s4.
.macro transfer number, descriptor
	move	$s3, $zero
1:	li.d	$a0, \descriptor
	li.d	$a1, IMAGE
	add.d	$a1, $a1, $s3
	sub.d	$a2, $s4, $s3
	call_linux \number
	add.d	$s3, $s3, $a0
	bnez	$a0, 1b
	move	$s4, $s3
.endm

	.globl	_start
_start:
	li.d	$a0, SIGFPE
	la.local $a1, action
	move	$a2, $zero
	li.d	$a3, 8
	call_linux RT_SIGACTION

	li.d	$a0, IMAGE
	li.d	$a1, ROOM
	li.d	$a2, PROT_ALL
	li.d	$a3, MAP_PRIVATE_FIXED_ANONYMOUS
	li.d	$a4, -1
	move	$a5, $zero
	call_linux MMAP

	li.d	$s4, ROOM
	transfer READ, 0
	li.d	$t0, IMAGE
	jirl	$ra, $t0, 0
	transfer WRITE, 1
fail:
	call_linux EXIT

trapped:
	ld.d	$t0, $a2, CONTEXT_PC
	addi.d	$t0, $t0, 4
	st.d	$t0, $a2, CONTEXT_PC
	li.d	$t0, 1
	st.d	$t0, $a2, CONTEXT_A3
	ret

	.data
action:	.dword	trapped, SA_SIGINFO, 0
