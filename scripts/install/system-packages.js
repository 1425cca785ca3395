// The system packages that the build needs, under each package manager's names.
import { spawnSync } from 'node:child_process';

const MANAGERS = [
  {
    install: ['apt-get', 'install', '-y'],
    refresh: ['apt-get', 'update'],
    names: {
      openblas: 'libopenblas-dev',
      simde: 'libsimde-dev',
      venv: 'python3-venv',
    },
  },
  {
    install: ['dnf', 'install', '-y'],
    names: { openblas: 'openblas-devel', simde: 'simde-devel' },
  },
  {
    install: ['zypper', 'install', '-y'],
    names: { openblas: 'openblas-devel', simde: 'simde-devel' },
  },
  {
    install: ['pacman', '-S', '--noconfirm'],
    names: { python3: 'python', 'pkg-config': 'pkgconf' },
  },
  { install: ['apk', 'add'], names: { openblas: 'openblas-dev', 'pkg-config': 'pkgconf' } },
  { install: ['brew', 'install'], names: {}, unprivileged: true },
];

export function hasCommand(command) {
  return spawnSync(command, ['--version'], { stdio: 'ignore' }).error === undefined;
}

/** The commands that install `packages` here, as argument lists; none without a known manager. */
export function installCommands(packages) {
  const manager = MANAGERS.find(({ install }) => hasCommand(install[0]));
  if (!manager) return [];
  const sudo = manager.unprivileged || process.getuid?.() === 0 ? [] : ['sudo'];
  const install = [...manager.install, ...packages.map((name) => manager.names[name] ?? name)];
  return [manager.refresh, install].filter(Boolean).map((command) => [...sudo, ...command]);
}

/** What a person should do to get `packages`. */
export function installAdvice(packages) {
  const command = installCommands(packages).at(-1);
  return command ? `run: ${command.join(' ')}` : `install ${packages.join(', ')} with its headers`;
}
