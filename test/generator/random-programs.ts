/** Well-formed programs of the semantics language, each with what docs/spec.md says that it computes. */
import fc from "fast-check";

export type Values = Record<string, bigint>;
interface Term {
  text: string;
  of(values: Values): bigint;
}
interface Clause {
  text: string;
  run(values: Values): void;
}
type Names = [name: string, width: number, mutable?: boolean][];

const cut = BigInt.asUintN;
const signed = BigInt.asIntN;
const WIDTHS = [1, 5, 8, 16, 31, 32, 32, 33, 47, 63, 64, 64, 64];

/** `bump` changes `tally` in the middle of expressions, which shows the order of evaluation. */
export const PRELUDE = `
state: [{ name: tally }]
operands: [{ name: imm, bits: "18:15", signed: true, shift: 1 }]
formats: [{ name: random, fixed: "31:19", operands: [rd, rj, rk, imm] }]
procedures:
  - { name: bump, params: { by: u64 }, returns: u64, does: "if by[0] { return by }; tally = tally + by; return ~tally" }`;

export function randomPrograms(seed: number, count: number) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: count * 400 });
  let [drawn, named] = [0, 0];
  const below = (limit: number) => numbers[drawn++ % numbers.length] % limit;
  const pick = <T>(choices: readonly T[]) => choices[below(choices.length)];

  function resize({ text, of }: Term, from: number, to: number): Term {
    if (from === to) return { text, of };
    if (from > to) {
      const low = pick([0, from - to, below(from - to + 1)]);
      return { text: `(${text})[${low + to - 1}:${low}]`, of: (v) => cut(to, of(v) >> BigInt(low)) };
    }
    return below(2)
      ? { text: `zext(${text}, ${to})`, of }
      : { text: `sext(${text}, ${to})`, of: (v) => cut(to, signed(from, of(v))) };
  }

  function term(width: number, depth: number, names: Names, effects: boolean): Term {
    const sub = (bits = width, allowed = effects) => term(bits, depth - 1, names, allowed);
    const binary = (a: Term, operator: string, b: Term, apply: (x: bigint, y: bigint) => bigint | boolean): Term => ({
      text: `(${a.text} ${operator} ${b.text})`,
      of: (v) => cut(width, BigInt(apply(a.of(v), b.of(v)))),
    });
    const asSigned = ({ text, of }: Term, bits = width): Term => ({
      text: `signed(${text})`,
      of: (v) => signed(bits, of(v)),
    });
    const distance = () => sub(Math.floor(Math.log2(width)));
    const other = pick(WIDTHS);
    if (depth === 0) {
      const value = pick([0n, 1n, cut(64, -1n), 1n << 31n, 1n << 63n, BigInt(below(2 ** 31)) ** 2n]);
      const [name, bits] = pick(names);
      return below(5)
        ? resize({ text: name, of: (v) => v[name] }, bits, width)
        : { text: `${value}[${width - 1}:0]`, of: () => cut(width, value) };
    }
    const choices: (() => Term)[] = [
      () => binary(sub(), "+", sub(), (a, b) => a + b),
      () => binary(sub(), "-", sub(), (a, b) => a - b),
      () => binary(sub(), "*", sub(), (a, b) => a * b),
      () => binary(sub(), "&", sub(), (a, b) => a & b),
      () => binary(sub(), "|", sub(), (a, b) => a | b),
      () => binary(sub(), "^", sub(), (a, b) => a ^ b),
      (a = sub()) => ({ text: `(~${a.text})`, of: (v) => cut(width, ~a.of(v)) }),
      (a = sub()) => ({ text: `(-${a.text})`, of: (v) => cut(width, -a.of(v)) }),
      () => resize(sub(other), other, width),
      (c = sub(1), a = sub(width, false), b = sub(width, false)) => ({
        text: `(if ${c.text} then ${a.text} else ${b.text})`,
        of: (v) => (c.of(v) ? a : b).of(v),
      }),
    ];
    if (effects) {
      const bump = (v: Values, by: bigint) => (by & 1n ? by : cut(64, ~(v.tally = cut(64, v.tally + by))));
      choices.push((a = sub(64)) => resize({ text: `bump(${a.text})`, of: (v) => bump(v, a.of(v)) }, 64, width));
    }
    if (width === 1) {
      const tests = {
        "==": (a, b) => a === b,
        "!=": (a, b) => a !== b,
        "<": (a, b) => a < b,
        "<=": (a, b) => a <= b,
        ">": (a, b) => a > b,
        ">=": (a, b) => a >= b,
      };
      const [operator, holds] = pick(Object.entries(tests));
      const side = () =>
        operator.match(/[<>]/) && other % 32 === 0 && named % 2 ? asSigned(sub(other), other) : sub(other);
      choices.push(...Array(8).fill(() => binary(side(), operator, side(), holds)));
      choices.push(() => binary(sub(), "and", sub(1, false), (a, b) => a & b));
      choices.push(() => binary(sub(), "or", sub(1, false), (a, b) => a | b));
    } else {
      const low = 1 + below(width - 1);
      choices.push(
        () => binary(sub(), "<<", distance(), (a, b) => a << b),
        () => binary(sub(), ">>", distance(), (a, b) => a >> b),
        (a = sub(width - low), b = sub(low)) => ({
          text: `cat(${a.text}, ${b.text})`,
          of: (v) => (a.of(v) << BigInt(low)) | b.of(v),
        }),
      );
    }
    if (width % 32 === 0) {
      const mark = below(2) ? asSigned : (a: Term) => a;
      const digits = (a: bigint) => `${a.toString(2).padStart(width, "0")}`;
      const rotate = (a: bigint, by: bigint) => cut(width, (a | (a << BigInt(width))) >> by);
      choices.push(
        () => binary(asSigned(sub()), ">>", distance(), (a, b) => a >> b),
        () => binary(mark(sub()), "/", mark(sub()), (a, b) => (b ? a / b : 0n)),
        () => binary(mark(sub()), "%", mark(sub()), (a, b) => (b ? a % b : a)),
        (a = sub(), b = distance()) => ({ text: `rotr(${a.text}, ${b.text})`, of: (v) => rotate(a.of(v), b.of(v)) }),
        (a = sub()) => ({ text: `clz(${a.text})`, of: (v) => BigInt(`${digits(a.of(v))}1`.indexOf("1")) }),
        (a = sub()) => ({ text: `ctz(${a.text})`, of: (v) => BigInt(width - 1 - digits(a.of(v)).lastIndexOf("1")) }),
      );
    }
    return pick(choices)();
  }

  function block(outer: Names, depth: number, length: number, last?: (names: Names) => Clause): Clause {
    const names = [...outer];
    const clauses = Array.from({ length }, () => clause(names, depth));
    if (last) clauses.push(last(names));
    return { text: clauses.map(({ text }) => text).join("; "), run: (v) => clauses.forEach(({ run }) => run(v)) };
  }

  function clause(names: Names, depth: number): Clause {
    const value = (width: number) => term(width, below(4), names, true);
    const [kind, name] = [below(depth > 0 ? 6 : 4), `v${named++}`];
    if (kind < 2) {
      const width = pick(WIDTHS);
      const { text, of } = value(width);
      names.push([name, width, true]);
      return { text: `let ${name} = ${text}`, run: (v) => (v[name] = of(v)) };
    }
    if (kind < 4) {
      const [target, bits] = pick(names.filter(([, , mutable]) => mutable));
      const width = kind === 2 ? bits : 1 + below(bits);
      const [low, { text, of }] = [BigInt(below(bits - width + 1)), value(width)];
      const run = (v: Values, part = of(v)) => (v[target] = (v[target] & ~(cut(width, -1n) << low)) | (part << low));
      return { text: `${target}[${low + BigInt(width - 1)}:${low}] = ${text}`, run };
    }
    if (kind === 4) {
      const [c, a, b] = [value(1), block(names, depth - 1, 2), block(names, depth - 1, below(2))];
      return { text: `if ${c.text} { ${a.text} } else { ${b.text} }`, run: (v) => (c.of(v) ? a : b).run(v) };
    }
    const [from, to, body] = [value(1), value(2), block([...names, [name, 16]], depth - 1, 2)];
    const run = (v: Values) => {
      for (let counter = from.of(v), end = to.of(v); counter < end; counter++)
        body.run(Object.assign(v, { [name]: counter }));
    };
    return { text: `for ${name} in zext(${from.text})..zext(${to.text}) { ${body.text} }`, run };
  }

  /** Every value that is still in scope goes into the result. */
  const result = (names: Names): Clause => ({
    text: `rd = ${names.map(([name]) => `zext(${name})`).join(" + ")}`,
    run: (v) =>
      (v.rd = cut(
        64,
        names.reduce((sum, [name]) => sum + v[name], 0n),
      )),
  });
  return Array.from({ length: count }, () => {
    const { text, run } = block(
      [
        ["rj", 64],
        ["rk", 64],
        ["imm", 5],
        ["tally", 64, true],
      ],
      2,
      4,
      result,
    );
    const compute = (rj: bigint, rk: bigint, imm: bigint) => {
      const values: Values = { rj, rk, imm: cut(5, imm), tally: rk };
      run(values);
      return values.rd;
    };
    return { does: `tally = rk; ${text}`, compute };
  });
}
