import { expect, onTestFinished, test, vi } from 'vitest';
import { during } from '#lib/linalg/progress';
import { timed, timeStages } from '#lib/linalg/stage-clock';

test('each moment counts for the innermost stage, also when one fails', () => {
  let seconds = 0;
  const now = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * seconds);
  onTestFinished(() => now.mockRestore());
  const fail = (): never => {
    seconds += 4;
    throw new Error('singular');
  };
  const times = timeStages(() => {
    seconds += 1;
    during('solving', 0, 1, () => {
      seconds += 2;
      expect(() => timed('factoring', fail)).toThrow('singular');
      seconds += 8;
    });
    seconds += 16;
  });
  during('solving', 0, 1, () => seconds++);
  expect(Object.fromEntries(times)).toEqual({ other: 17, solving: 10, factoring: 4 });
});
