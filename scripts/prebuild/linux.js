// The Linux addons: OpenBLAS and GCC's libraries are linked in, and only glibc is left outside.
import { join, resolve } from 'node:path';
import { environment, licencesOf } from './conda.js';

export const GLIBC = '2.17';

/** @param machine as `uname -m` gives it; @param subdir conda-forge's name for the platform */
export function linuxRecipe(machine, subdir) {
  const gcc = environment(
    `gcc-${subdir}`,
    `gxx_impl_${subdir}=15.2`,
    `gfortran_impl_${subdir}=15.2`,
    `sysroot_${subdir}=${GLIBC}`,
  );
  const blas = environment(
    `openblas-${subdir}`,
    `--platform=${subdir}`,
    '--no-deps',
    'openblas=0.3.30=pthreads*',
    'libopenblas=0.3.30=pthreads*',
  );
  return {
    compiler: join(gcc, `bin/${machine}-conda-linux-gnu-g++`),
    flags: ['-fPIC', '-pthread', `-isystem${blas}/include`],
    libraries: [
      join(blas, 'lib/libopenblas.a'),
      '-l:libgfortran.a',
      '-static-libstdc++',
      '-static-libgcc',
      '-pthread',
      '-ldl',
      // Nothing else is exported, so another BLAS in the process cannot be mixed up with this one.
      `-Wl,--version-script=${resolve('scripts/prebuild/exports.map')}`,
    ],
    files: {
      'licences/openblas': licencesOf(blas, 'libopenblas'),
      'licences/gcc': join(gcc, 'share/licenses/gcc'),
    },
  };
}
