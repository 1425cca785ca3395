import { afterEach, beforeEach, describe } from 'vitest';
import { addon } from '#lib/linalg/addon';

export const INSTRUCTION_SETS = addon().supportedInstructionSets().split(' ');

export function withInstructionSet(name, work) {
  addon().selectInstructionSet(name);
  try {
    return work();
  } finally {
    addon().selectInstructionSet(INSTRUCTION_SETS[0]);
  }
}

/** Defines the tests once for each instruction set that this processor has. */
export function describeOnEachSet(define) {
  describe.each(INSTRUCTION_SETS)('on %s', (name) => {
    beforeEach(() => addon().selectInstructionSet(name));
    afterEach(() => addon().selectInstructionSet(INSTRUCTION_SETS[0]));
    define();
  });
}
