/** Arranges blocks so that every jump goes forward or to the head of a loop around it, as WebAssembly demands. */
import type { Block } from "./plan.js";

/** Its first part is its header block. */
export interface Loop {
  readonly parts: readonly Part[];
  readonly blocks: readonly Block[];
}

export type Part = Block | Loop;

export const isLoop = (part: Part): part is Loop => "parts" in part;

/** Each cycle becomes a loop, which is arranged in turn with the jumps to its header left out. */
export function arrange(blocks: readonly Block[], header?: Block): Part[] {
  return components(blocks, header).map((members) => {
    const [first] = members;
    if (members.length === 1 && (first === header || !first.successors.includes(first))) return first;
    const head = chooseHeader(members, blocks);
    // A long loop is left at the end of each turn, and has to be found again.
    head.isEntry = true;
    return { parts: arrange([head, ...members.filter((block) => block !== head)], head), blocks: members };
  });
}

/** Jumps from outside to any other block of the loop go through a dispatch at its head, so pick one that has some. */
function chooseHeader(members: readonly Block[], all: readonly Block[]): Block {
  const inside = new Set(members);
  const reached = all.flatMap((block) =>
    inside.has(block) ? [] : block.successors.filter((next) => inside.has(next)),
  );
  const entries = members.filter(({ isEntry }) => isEntry);
  return [reached, entries, members].find(({ length }) => length > 0)!.reduce((a, b) => (a.start < b.start ? a : b));
}

/** Tarjan's strongly connected components, each before those that it can reach. */
function components(blocks: readonly Block[], header: Block | undefined): Block[][] {
  const DONE = Infinity;
  const order = new Map<Block, number>(blocks.map((block) => [block, 0]));
  const stack: Block[] = [];
  const found: Block[][] = [];
  const visit = (block: Block): number => {
    const depth = stack.push(block);
    let lowest = depth;
    order.set(block, depth);
    for (const next of block.successors) {
      const known = next === header ? undefined : order.get(next);
      if (known !== undefined) lowest = Math.min(lowest, known === 0 ? visit(next) : known);
    }
    if (lowest === depth) {
      found.push(stack.splice(depth - 1));
      for (const member of found.at(-1)!) order.set(member, DONE);
    }
    return lowest;
  };
  for (const block of blocks) if (order.get(block) === 0) visit(block);
  return found.reverse();
}
