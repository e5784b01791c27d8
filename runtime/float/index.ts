import { doubleIntrinsics } from "./double.js";
import { Results } from "./results.js";
import { singleIntrinsics } from "./single.js";

export type FloatIntrinsics = ReturnType<typeof singleIntrinsics> & ReturnType<typeof doubleIntrinsics>;

/**
 * The IEEE intrinsics of spec/isa/float.yaml. Arguments and results are signed 32-bit words, and a 64-bit argument is
 * two of them, the low one first. A 64-bit result leaves its high half in `words[highSlot]`. All but `class` leave
 * their exceptions in `words[raisedSlot]`.
 */
export function createFloatIntrinsics(words: Int32Array, highSlot: number, raisedSlot: number): FloatIntrinsics {
  const results = new Results(words, highSlot, raisedSlot);
  return { ...singleIntrinsics(results), ...doubleIntrinsics(results) };
}
