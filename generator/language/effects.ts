/** What code does, derived from its tree. */
import type { Operand } from "../resolve/encoding.js";
import { descendants, type Expression, type Node, type Procedure, type Statement } from "./tree.js";

const impurity = new WeakMap<Procedure, boolean>();
const abandonment = new WeakMap<Procedure, boolean>();

function anywhere(nodes: readonly Node[], known: WeakMap<Procedure, boolean>, holds: (node: Node) => boolean): boolean {
  return descendants(nodes).some((node) => {
    if (node.kind !== "call" || node.callee.kind !== "procedure") return holds(node);
    if (!known.has(node.callee)) known.set(node.callee, anywhere(node.callee.body, known, holds));
    return known.get(node.callee);
  });
}

function abandons(node: Node): boolean {
  const { kind } = node.kind === "assign" ? node.target : node;
  return (
    kind === "raise" || kind === "memory" || kind === "csr" || (node.kind === "call" && node.callee.kind === "action")
  );
}

/** Whether the code may end its instruction early, by an exception or an exit. */
export function mayAbandon(nodes: readonly Node[]): boolean {
  return anywhere(nodes, abandonment, abandons);
}

/** Whether it matters when, and how often, the code runs. */
export function hasEffects(nodes: readonly Node[]): boolean {
  return anywhere(
    nodes,
    impurity,
    (node) => abandons(node) || node.kind === "call" || (node.kind === "assign" && node.target.kind !== "local"),
  );
}

/** Whether no path reaches the end of the statements. */
export function alwaysLeaves(statements: readonly Statement[]): boolean {
  const last = statements.at(-1);
  if (last?.kind === "if") return alwaysLeaves(last.whenTrue) && alwaysLeaves(last.whenFalse);
  return last?.kind === "jump" || last?.kind === "raise" || last?.kind === "return";
}

/** The operand that the expression widens without changing the number that it stands for. */
export function widenedOperand(expression: Expression): Operand | undefined {
  if (expression.kind !== "extend" || expression.value.kind !== "operand") return undefined;
  return expression.value.operand.signed === expression.signed ? expression.value.operand : undefined;
}

/** The offset of a jump to `pc + offset`, if it is a whole number of instructions. */
export function branchOffset(target: Expression): Operand | undefined {
  if (target.kind !== "arithmetic" || target.operator !== "+" || target.left.kind !== "pc") return undefined;
  const offset = widenedOperand(target.right);
  return offset && offset.shift >= 2 && offset.bias % 4 === 0 ? offset : undefined;
}
