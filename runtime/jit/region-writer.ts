import { Op, Type } from "../../generated/cpu/wasm.js";
import { Control, Page, Profile } from "../memory/map.js";
import { BlockWriter, type RegionContext } from "./block-writer.js";
import { arrange, isLoop, type Loop, type Part } from "./loops.js";
import type { Block } from "./plan.js";
import { Arrival, Param, RUNNER } from "./protocol.js";

/** A part, while the sequence that holds it is being written. */
interface Target {
  readonly part: Part;
  /** A branch to this label goes to the part. */
  label: number;
  /** The registers that are loaded on every way to it so far. */
  loaded: number;
}

/** A sequence of parts: the whole region or the body of a loop. */
interface Level {
  readonly loop: Loop | undefined;
  readonly loopLabel: number;
  readonly targetOf: ReadonlyMap<Block, Target>;
}

/**
 * Writes a page's blocks as one function with many entries. Loops of the guest become loops. To reach a block inside a
 * loop from outside it, the `HOW` parameter is set to the block's label, and each loop on the way dispatches on it; at
 * all other times it is zero. The function does not depend on the page's virtual address.
 */
export class RegionWriter extends BlockWriter {
  /** From 1, with those of a loop in one run. */
  readonly labels = new Map<Block, number>();
  private readonly blockAt: ReadonlyMap<number, Block>;
  private readonly levels: Level[] = [];
  private readonly leaveLabel: number;
  private readonly indirectLabel: number;

  constructor(blocks: readonly Block[], context: RegionContext) {
    super(context);
    const { builder, profile } = context;
    const [chain, stop] = [builder.import("chain", RUNNER), builder.import("stop", RUNNER)];
    const parts = arrange(blocks);
    this.blockAt = new Map(blocks.map((block) => [block.start, block]));
    this.number(parts, sideEntries(parts, blocks));

    this.get(Param.PC).i64(~Page.MASK).op(Op.I64_AND).set(this.page);
    this.readState(Control.CACHE * 4, Type.I32).set(this.cache);
    this.stopLabel = this.open(Op.BLOCK, Type.I32);
    this.leaveLabel = this.open(Op.BLOCK);
    const top = this.open(Op.LOOP);
    this.indirectLabel = this.open(Op.BLOCK);
    this.writeLevel(parts, undefined, top);
    this.end();
    // A return or a switch that stays in the page need not leave the function.
    this.get(Param.PC).get(this.page).op(Op.I64_XOR).i64(~Page.WORD_MASK).op(Op.I64_AND).op(Op.I64_EQZ).if();
    this.get(Param.PC).op(Op.I32_WRAP_I64).i32(Page.WORD_MASK).op(Op.I32_AND).i32(1).op(Op.I32_SHR_U);
    this.access(Op.I32_LOAD16_U, profile + Profile.LABELS)
      .tee(Param.HOW)
      .brIf(top)
      .end();
    this.end().end();
    this.get(Param.PC).get(Param.LEFT).i32(Arrival.ENTERED).call(chain, Op.RETURN_CALL).end();
    this.set(Param.HOW).get(this.page).get(Param.LEFT).get(Param.HOW).call(stop, Op.RETURN_CALL);
  }

  protected goTo(index: number): void {
    const block = this.blockAt.get(index);
    if (index < 0 || index >= Page.WORDS) this.addressOf(index).set(Param.PC).br(this.leaveLabel);
    else if (block === undefined) this.stop(index, 0, Arrival.BRANCHED).br(this.stopLabel);
    else this.goToBlock(block);
  }

  protected goToPc(): void {
    this.br(this.indirectLabel);
  }

  private goToBlock(block: Block): void {
    const { loop, loopLabel, targetOf } = this.levels.findLast((level) => level.targetOf.has(block))!;
    if (loop?.parts[0] === block) return void this.br(loopLabel);
    const target = targetOf.get(block)!;
    if (headOf(target.part) !== block) this.i32(this.labels.get(block)!).set(Param.HOW);
    target.loaded &= this.loaded;
    this.br(target.label);
  }

  private number(parts: readonly Part[], sideEntries: ReadonlySet<Block>): void {
    for (const part of parts) {
      if (isLoop(part)) this.number(part.parts, sideEntries);
      else if (part.isEntry || sideEntries.has(part)) this.labels.set(part, this.labels.size + 1);
    }
  }

  private writeLevel(parts: readonly Part[], loop: Loop | undefined, loopLabel: number): void {
    const targets = parts.map((part): Target => ({ part, label: 0, loaded: -1 }));
    const targetOf = new Map<Block, Target>();
    for (const target of targets) for (const block of blocksOf(target.part)) targetOf.set(block, target);
    for (let index = targets.length - 1; index >= 0; index--) targets[index].label = this.open(Op.BLOCK);

    const table: number[] = [];
    let first = Infinity;
    for (const [block, target] of targetOf) {
      const label = this.labels.get(block);
      if (label === undefined || block === loop?.parts[0]) continue;
      table[label] = target.label;
      target.loaded = this.loaded;
      first = Math.min(first, label);
    }
    targets[0].loaded = this.loaded;
    if (table.length > 0) this.get(Param.HOW).i32(first).op(Op.I32_SUB).brTable(table.slice(first), targets[0].label);

    this.levels.push({ loop, loopLabel, targetOf });
    for (const { part, loaded } of targets) {
      this.end().loaded = loaded;
      if (isLoop(part)) this.writeLoop(part);
      else {
        if (this.labels.has(part)) this.i32(0).set(Param.HOW);
        this.writeBlock(part);
      }
    }
    this.levels.pop();
  }

  private writeLoop(loop: Loop): void {
    if (!loop.parts.some(isLoop)) this.loadRegisters(this.readsOf(loop.blocks));
    this.writeLevel(loop.parts, loop, this.open(Op.LOOP));
    this.end();
  }
}

const blocksOf = (part: Part): readonly Block[] => (isLoop(part) ? part.blocks : [part]);
const headOf = (part: Part): Part => (isLoop(part) ? part.parts[0] : part);

/** The blocks that are jumped to from outside a loop of which they are not the header. */
function sideEntries(parts: readonly Part[], blocks: readonly Block[], found = new Set<Block>()): Set<Block> {
  for (const loop of parts.filter(isLoop)) {
    const inside = new Set(loop.blocks);
    for (const { successors } of blocks.filter((block) => !inside.has(block))) {
      for (const next of successors) if (inside.has(next) && next !== loop.parts[0]) found.add(next);
    }
    sideEntries(loop.parts, loop.blocks, found);
  }
  return found;
}
