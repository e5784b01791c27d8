# One hypercall wakes three CPUs
# Options: --cpus 4
#
# Hardware IPIs cost a guest one trap for each target. KVM's multicast IPI costs
# one for up to 128. It arrives as software interrupt 0 and carries no data. The
# target acknowledges it by clearing that bit in ESTAT.

_start: csrrd   s0, CSR_CPUID           # every vCPU starts here
        bnez    s0, secondary

        # Look before the first hypercall, as find-kvm.s explains
        li      t0, CPUCFG_KVM_SIG
        cpucfg  t0, t0
        li      t1, KVM_SIGNATURE_WORD
        bne     t0, t1, no_kvm
        li      t0, CPUCFG_KVM_FEATURE
        cpucfg  t0, t0
        andi    t0, t0, 1 << KVM_FEATURE_IPI
        beqz    t0, no_kvm
        la      a0, found
        bl      print

multicast:
        li      a0, KVM_HCALL_FUNC_IPI
        li      a1, 0b111               # a bitmap of 128 CPUs, in a1 and a2,
        li      a2, 0
        li      a3, 1                   # whose bit 0 is CPU 1
        # Only a0 changes; 0 does not mean that anyone was reached
        hvcl    KVM_HCALL_SERVICE

        la      t0, answers
        li      t2, 3
1:      ld.w    t1, t0, 0
        bne     t1, t2, 1b
        la      a0, done
        bl      print
        li      t0, EXIT                # the board's exit register
        st.w    zero, t0, 0
off:    b       off

no_kvm: la      a0, missing
        bl      print
        li      t0, EXIT
        li      t1, 1
        st.w    t1, t0, 0

# An IPI that comes before this is done waits in ESTAT.
secondary:
        la      t0, interrupt
        csrwr   t0, CSR_EENTRY
        li      t0, 1 << KVM_IPI_LINE
        csrwr   t0, CSR_ECFG            # unmask the line,
        li      t0, CSR_CRMD_IE
        csrxchg t0, t0, CSR_CRMD        # and enable interrupts
sleep:  idle    0
        b       sleep

# Prints the string at a0.
print:  li      t0, UART
1:      ld.bu   t1, a0, 0
        beqz    t1, 2f
        st.b    t1, t0, 0
        addi.d  a0, a0, 1
        b       1b
2:      ret

        .balign 4096                    # EENTRY holds a page
interrupt:
        li      t0, 1 << KVM_IPI_LINE
        # The acknowledgement: no trap, and no hypercall
        csrxchg zero, t0, CSR_ESTAT
        la      t0, answers
        li      t1, 1
        amadd.w zero, t1, t0
        ertn

        .data
answers: .word  0
found:  .asciz  "Found KVM, with PV IPI.\n"
done:   .asciz  "CPUs 1, 2 and 3 got the IPI.\n"
missing: .asciz "There is no KVM with PV IPI here.\n"
