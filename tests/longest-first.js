import Sequencer from "@jest/test-sequencer";

const LONGEST =
  /ranks.(bits|deaths)|docs.manual|viewer.(viewer|truth)|server.(deaths|workers)|physics.random|bench.command|examples/;

/** In a fresh checkout jest goes by a file's size, and would leave one worker alone with these short but slow files. */
export default class LongestFirst extends (Sequencer.default ?? Sequencer) {
  async sort(tests) {
    return (await super.sort(tests)).toSorted((a, b) => LONGEST.test(b.path) - LONGEST.test(a.path));
  }
}
