/** The small functions through which control passes between regions, the interpreter loop and JavaScript. */
import { Word } from "../../generated/cpu/state.js";
import { Op, Type } from "../../generated/cpu/wasm.js";
import { Area, Control, Entry, Page, Profile } from "../memory/map.js";
import { Code } from "./code.js";
import { cacheEntry } from "./guest-writer.js";
import { Arrival, Param, Return, Stop } from "./protocol.js";

/** Tail-calls the page's region if it has an entry at the PC. A profile's number is its region's place in the table. */
export function enterRegion(code: Code, profile: number, label: number, runnerType: number): void {
  code.get(Param.PC).op(Op.I32_WRAP_I64).i32(Page.WORD_MASK).op(Op.I32_AND).i32(1).op(Op.I32_SHR_U);
  code.get(profile).op(Op.I32_ADD).access(Op.I32_LOAD16_U, Profile.LABELS).tee(label).if();
  code.get(Param.PC).get(Param.LEFT).get(label);
  code.get(profile).i32(Area.PROFILES).op(Op.I32_SUB).i32(Page.SHIFT).op(Op.I32_SHR_U);
  code.op(Op.RETURN_CALL_INDIRECT).unsigned(runnerType).byte(0).end();
}

/** What JavaScript calls, with an `Arrival`. */
export function writeStart(chain: number): Code {
  const code = new Code(1);
  code
    .i32(0)
    .access(Op.I64_LOAD, Word.PC * 4)
    .i32(0)
    .access(Op.I32_LOAD, Control.LEFT * 4);
  return code.get(0).call(chain, Op.RETURN_CALL);
}

/**
 * Goes on at any PC. Regions call this and do not import the table, because an engine keeps a copy of a table for each
 * instance that does, and keeps that instance alive.
 */
export function writeChain(interpreter: number, runnerType: number): Code {
  const code = new Code(Param.COUNT);
  const [entry, profile] = [code.addLocal(Type.I32), code.addLocal(Type.I32)];
  cacheEntry(code.get(Param.PC))
    .i32(0)
    .access(Op.I32_LOAD, Control.CACHE * 4)
    .op(Op.I32_ADD)
    .tee(entry);
  code.access(Op.I64_LOAD, Entry.FETCH_TAG).get(Param.PC).i64(Page.WORD_MASK).op(Op.I64_OR).op(Op.I64_EQ).if();
  code.get(entry).access(Op.I32_LOAD, Entry.PROFILE).set(profile);
  enterRegion(code, profile, entry, runnerType);
  return code.end().get(Param.PC).get(Param.LEFT).get(Param.HOW).call(interpreter, Op.RETURN_CALL);
}

/** Unpacks a region's `Stop`. The PC parameter is its page. */
export function writeStop(interpreter: number): Code {
  const code = new Code(Param.COUNT);
  code.get(Param.HOW).i32(2).op(Op.I32_SHL).i32(Page.WORD_MASK).op(Op.I32_AND).op(Op.I64_EXTEND_I32_U);
  code.get(Param.PC).op(Op.I64_OR).set(Param.PC);
  code.get(Param.HOW).i32(Stop.REFUND_SHIFT).op(Op.I32_SHR_U).i32(Stop.REFUND_MASK).op(Op.I32_AND);
  code.get(Param.LEFT).op(Op.I32_ADD).set(Param.LEFT);
  code.get(Param.HOW).i32(Stop.REASON_SHIFT).op(Op.I32_SHR_U).tee(Param.HOW).i32(Arrival.RESUMED).op(Op.I32_NE).if();
  code.get(Param.PC).get(Param.LEFT).get(Param.HOW).call(interpreter, Op.RETURN_CALL).end();
  code
    .i32(0)
    .get(Param.PC)
    .access(Op.I64_STORE, Word.PC * 4);
  return code
    .i32(0)
    .get(Param.LEFT)
    .access(Op.I32_STORE, Control.LEFT * 4)
    .i32(Return.BAIL);
}
