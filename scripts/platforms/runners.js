// Ways to run Node as another system would. Each takes the project's folder, and gives the command
// line of a Node that starts in it, with any variables that it needs.
import { cpSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, environment } from '../prebuild/conda.js';
import { requireCommands } from '../shell.js';

/** A root with nothing but Node, its libraries and glibc. The project moves in as a copy. */
function bareRoot(node, glibc) {
  return (project) => {
    const specs = [`nodejs=${node}`, `sysroot_linux-64=${glibc}`];
    const root = environment(`node-${node}-linux-64`, ...specs);
    if (!existsSync(join(root, 'lib64')))
      symlinkSync('x86_64-conda-linux-gnu/sysroot/lib64', join(root, 'lib64'));
    rmSync(join(root, 'project'), { recursive: true, force: true });
    cpSync(project, join(root, 'project'), { recursive: true });
    const asRoot = process.getuid() === 0 ? [] : ['--map-root-user'];
    return {
      command: ['unshare', ...asRoot, `--root=${root}`, '--wd=/project', '/bin/node'],
      // Without /proc, the loader cannot tell where Node is.
      env: { LD_LIBRARY_PATH: '/lib' },
    };
  };
}

function qemu(cpu) {
  return () => {
    requireCommands({ 'qemu-user': 'qemu-aarch64' });
    const specs = ['--platform=linux-aarch64', 'nodejs=20', 'sysroot_linux-aarch64=2.28'];
    const prefix = environment('node-20-linux-aarch64', ...specs);
    const sysroot = join(prefix, 'aarch64-conda-linux-gnu/sysroot');
    return { command: ['qemu-aarch64', '-cpu', cpu, '-L', sysroot, join(prefix, 'bin/node')] };
  };
}

function wine() {
  requireCommands({ wine: 'wine' });
  const prefix = environment('node-22-win-64', '--platform=win-64', '--no-deps', 'nodejs=22');
  return {
    command: ['wine', join(prefix, 'node.exe')],
    env: { WINEPREFIX: join(CACHE, 'wine'), WINEDEBUG: '-all', NODE_SKIP_PLATFORM_CHECK: '1' },
  };
}

export const RUNNERS = {
  'linux-x64': {
    'Node 20 on glibc 2.17': bareRoot('20.9', '2.17'),
    'Node 22 on glibc 2.28': bareRoot('22', '2.28'),
    'Node 24 on glibc 2.28': bareRoot('24', '2.28'),
  },
  'linux-arm64': {
    'Node 20 on a Neoverse N1': qemu('neoverse-n1'),
    'Node 20 on a Cortex-A53, which has no dot product': qemu('cortex-a53'),
  },
  'win32-x64': { 'Node 22 under Wine': wine },
};
