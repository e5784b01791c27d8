/** Where the instruction of an example lies. */
export const ADDRESS = 0x10000;

/** The addresses that examples may name. The IOCSR ones belong to no device of the board, and act as memory. */
export const SPACES = { mem: { start: 0, size: 0x8000 }, iocsr: { start: 0x8000, size: 0x100 } };

/** A register, or a CSR or other state or a field of one, by the name that `getRegister` takes. */
export type Registers = Readonly<Record<string, bigint>>;

export type Cell = readonly [space: keyof typeof SPACES, address: number, bytes: number, value: bigint];

export interface State {
  readonly registers?: Registers;
  readonly cells?: readonly Cell[];
}

export interface Example {
  readonly word: number;
  /** The words of instructions that run first and last. */
  readonly before?: readonly number[];
  readonly after?: readonly number[];
  readonly given: State;
  readonly then: State & { readonly pc?: bigint; readonly raises?: string; readonly sleeps?: boolean };
}
