import { info } from 'ulmus';
import { expect, onTestFinished, test, vi } from 'vitest';
import { blasAdvice, checkKernels } from '#lib/cli/health';
import { addon } from '#lib/linalg/addon';
import { resultOf } from '../support/command.js';

test('checks the products of BLAS and of every instruction set, and names the core', async () => {
  const { ok, core, checks } = await resultOf(['doctor']);
  expect([ok, core]).toEqual([true, info().core]);
  for (const name of ['float64', 'float32', ...addon().supportedInstructionSets().split(' ')])
    expect(checks).toContainEqual(
      expect.objectContaining({ name: expect.stringContaining(name), ok: true }),
    );
});

test.each([
  ['addProduct', /OPENBLAS_CORETYPE/],
  ['accumulate', /npm rebuild/],
])('finds a wrong %s, and gives the remedy', (kernel, remedy) => {
  const spy = vi.spyOn(addon(), kernel).mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  const failures = checkKernels().filter(({ ok }) => !ok);
  expect(failures.length).toBeGreaterThan(0);
  expect(failures.at(-1).remedy).toMatch(remedy);
});

test('advises when OpenBLAS does not know the processor', () => {
  expect(blasAdvice('Prescott', ['avx2', 'portable'])[0]).toMatch(/Prescott.*CORETYPE=Haswell/);
  expect(blasAdvice('Zen', ['avx2', 'portable'])).toEqual([]);
});
