// The Windows addon, by MinGW-w64. SciPy's OpenBLAS lies beside it: a DLL that needs only Windows
// itself, and whose symbols have a prefix.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import nodeApi from 'node-api-headers';
import { run } from '../shell.js';
import { cached, environment, licencesOf } from './conda.js';

const OPENBLAS = '0.3.30.443.1';
const DLL = 'scipy_openblas32/lib/libscipy_openblas.dll';

function fetchOpenBlas(tool) {
  const wheel = `scipy-openblas32==${OPENBLAS}`;
  return cached('openblas-win-64', [wheel], (folder) => {
    const foreign = ['--platform=win_amd64', '--only-binary=:all:', '--no-deps', '--no-compile'];
    run(['python3', '-m', 'pip', 'install', '--quiet', ...foreign, `--target=${folder}`, wheel]);
    const table = execFileSync(tool('objdump'), ['-p', join(folder, DLL)], { maxBuffer: 2 ** 26 });
    const symbols = `${table}`.matchAll(/ scipy_((?:cblas_|openblas_)\w+|[a-z\d]+_)$/gm);
    const macros = Array.from(symbols, ([, name]) => `#define ${name} scipy_${name}\n`);
    writeFileSync(join(folder, 'prefixes.h'), macros.join(''));
  });
}

/** A library that imports Node-API from node.exe. */
function nodeImports(tool, folder) {
  const library = join(folder, 'node-api.a');
  const list = nodeApi.def_paths.node_api_def;
  run([tool('dlltool'), `--as=${tool('as')}`, `--input-def=${list}`, `--output-lib=${library}`]);
  return library;
}

export function windowsRecipe() {
  const gcc = environment('gcc-win-64', 'gxx_impl_win-64=15.2');
  const tool = (name) => join(gcc, `bin/x86_64-w64-mingw32-${name}`);
  const blas = fetchOpenBlas(tool);
  const licences = (part) => licencesOf(gcc, `mingw-w64-ucrt-x86_64-${part}-git`);
  return {
    compiler: tool('g++'),
    flags: [
      '-D_USE_MATH_DEFINES',
      `-isystem${blas}/scipy_openblas32/include`,
      `-include${blas}/prefixes.h`,
      // On Windows, GCC spills AVX registers to a stack that it has not aligned for them.
      '-Wa,-muse-unaligned-vector-move',
    ],
    libraries: ['-static', join(blas, DLL), nodeImports(tool, gcc)],
    files: {
      'libscipy_openblas.dll': join(blas, DLL),
      'licences/openblas': join(blas, `scipy_openblas32-${OPENBLAS}.dist-info/licenses`),
      'licences/gcc': join(gcc, 'share/licenses/gcc'),
      'licences/mingw-w64': licences('crt'),
      'licences/winpthreads': licences('winpthreads'),
    },
  };
}
