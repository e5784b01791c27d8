// Starts Linux on QEMU 7.2, whose own loader does not: sets the arguments and parks the secondary CPUs.
	.text
	.globl _start
_start:
	csrrd   $t0, 0x20                 // CPUID
	bnez    $t0, secondary
	li.d    $a0, ARGUMENT0
	li.d    $a1, ARGUMENT1
	li.d    $a2, ARGUMENT2
	li.d    $t0, ENTRY
	jr      $t0

secondary:                                // sleep until an IPI, then jump to the address in mailbox 0
	li.w    $t0, 1 << 12
	csrwr   $t0, 4                    // ECFG: the IPI line
	li.w    $t0, -1
	li.w    $t1, 0x1004
	iocsrwr.w $t0, $t1                // IPI enable
	li.w    $t1, 0x1000
1:	idle    0
	iocsrrd.w $t0, $t1                // IPI status
	beqz    $t0, 1b
	li.w    $t1, 0x100c
	iocsrwr.w $t0, $t1                // IPI clear
	csrwr   $zero, 4
	li.w    $t1, 0x1020
	iocsrrd.d $t0, $t1
	jr      $t0
