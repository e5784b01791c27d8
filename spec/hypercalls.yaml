# yaml-language-server: $schema=schemas/spec.schema.json
version: 1

features:
  - name: ipi
    bit: 1
    default: true
    description: Multicast IPIs by hypercall.
  - name: steal_time
    bit: 2
    since: "6.11"
    default: true
    description: The host reports how long the vCPU waited for a host CPU.
  - name: preempt
    bit: 3
    since: "7.0"
    default: true
    description: The host maintains the preempted byte of the steal-time record.
  - name: crash
    bit: 4
    since: "7.4"
    default: true
    description: The guest can report a crash to the VMM.
  - name: virt_extioi
    bit: 24
    since: "6.12"
    description: The VMM's EIOINTC can route to 256 CPUs. KVM only passes the bit on.
  - name: user_hcall
    bit: 25
    since: "6.14"
    description: The guest can call the VMM.

calling_convention:
  function: 4
  arguments: [5, 6, 7, 8, 9]
  result: 4
  # Nobody has confirmed what hardware does. QEMU's unmerged LVZ series raises IPE; KVM itself serves whatever traps.
  unprivileged: { level: 3, default: fault }

statuses:
  - { name: success, value: 0, description: Done. }
  - { name: invalid_code, value: -1, description: "Unknown, or switched off." }
  - { name: invalid_parameter, value: -2, description: A bad argument. }

unknown_hypercall: { returns: invalid_code }

hvcl_codes:
  - name: service
    code: 0x100
    action: function
    description: Calls one of the hypercall functions by its number.
  - name: swdbg
    code: 0x101
    action: debug
    description: A software breakpoint. Any enabled guest debugging is enough for it to exit.
  - name: user_service
    code: 0x102
    since: "6.14"
    feature: user_hcall
    action: hypercall
    description: Hands the function and argument registers to the VMM.
  - name: crash
    code: 0x103
    since: "7.4"
    feature: crash
    action: crash
    description: Tells the VMM that the guest has crashed.

functions:
  - name: ipi
    number: 1
    feature: ipi
    description: >-
      Raises SWI0 on up to 128 CPUs. Bit i of the bitmap names CPUID base + i, wrapped to a signed 32-bit number.
      Absent CPUs are skipped, and the call succeeds whatever its arguments.
    args: { bitmap_low: u64, bitmap_high: u64, base: u32 }
    examples:
      - { args: { bitmap_low: 0b101, base: 1 } }
      - { args: { bitmap_high: 0x8000000000000001 } }
      - { args: { bitmap_low: 1, base: 0x100000002 }, cut_to: { base: 2 } }
      - { args: { bitmap_high: 1, base: -64 }, cut_to: { base: 0xffffffc0 } }

  - name: notify
    number: 2
    since: "6.11"
    feature: steal_time
    description: >-
      Registers the steal-time record. The id is the feature's mask, not its bit number. The record is a guest-physical
      address with the enable flag in bit 0; nothing checks that it is RAM.
    args: { id: u64, record: u64 }
    rejects:
      - { when: id != 4, with: success, before: "6.12" }
      - { when: id != 4, with: invalid_code, since: "6.12" }
      - { when: "record[5:1] != 0", with: invalid_parameter }
    examples:
      - { args: { id: 4, record: 0x1001 } }
      - { args: { id: 4, record: 0 } }
      - { args: { id: 2, record: 0x1001 }, rejected_with: invalid_code }
      - { args: { id: 2, record: 0x1001 }, host: "6.11", rejected_with: success }
      - { args: { id: 0x100000004, record: 0x1003 }, rejected_with: invalid_code }
      - { args: { id: 4, record: 0x1021 }, rejected_with: invalid_parameter }
      - { args: { id: 4, record: 2 }, rejected_with: invalid_parameter }

pv_ipi:
  line: 0
  cpuids: 256
  vcpus: 256

steal_time:
  feature: steal_time
  preempt_feature: preempt
  size: 64
  enable_bit: 0
  preempted_value: 1
  fields:
    - { name: steal, offset: 0, type: u64, description: Nanoseconds spent runnable but not running. The host only adds to it. }
    - { name: version, offset: 8, type: u32, description: Odd while an update is in progress. }
    - { name: flags, offset: 12, type: u32, description: Never touched. }
    - { name: preempted, offset: 16, type: u8, since: "7.0", description: Set while the host has descheduled the runnable vCPU. }
