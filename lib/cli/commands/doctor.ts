import type { Command } from 'commander';
import { addon } from '../../linalg/addon.js';
import { info } from '../../linalg/runtime.js';
import { EXIT } from '../exit-codes.js';
import { blasAdvice, checkKernels, SERIAL_BLAS_ADVICE } from '../health.js';
import { addOutputFlags } from '../options/output.js';
import type { Session } from '../session.js';
import { aligned } from '../text.js';

export function define(command: Command, session: Session): void {
  command
    .description('check that the native code loads and computes correctly on this machine')
    .action(async () => {
      const system = {
        ...info(),
        blasBuild: addon().blasThreading(),
        node: process.version,
        platform: `${process.platform} ${process.arch}`,
      };
      const checks = checkKernels();
      const ok = checks.every((check) => check.ok);
      const supported = addon().supportedInstructionSets().split(' ');
      const advice = [
        ...new Set(checks.flatMap((check) => (check.ok ? [] : [check.remedy]))),
        ...blasAdvice(system.core, supported, process.env.OPENBLAS_CORETYPE),
        ...(system.blasBuild === 'serial' ? [SERIAL_BLAS_ADVICE] : []),
      ];
      const results = checks.map(({ name, ok, error }) => ({ name, ok, error }));
      await session.print({ ok, ...system, checks: results, advice }, [
        ...aligned(Object.entries(system)),
        '',
        ...aligned(results.map(({ name, ok, error }) => [ok ? 'ok' : 'WRONG', name, { error }])),
        ...advice.flatMap((line) => ['', line]),
      ]);
      if (!ok) process.exitCode = EXIT.failure;
    });
  addOutputFlags(command);
}
