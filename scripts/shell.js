// Running commands from the project's scripts. Their output goes to standard error.
import { spawnSync } from 'node:child_process';
import { hasCommand, installAdvice, installCommands } from './install/system-packages.js';

export function fail(message) {
  console.error(message);
  process.exit(1);
}

function succeeds([command, ...args], env = {}) {
  const options = { stdio: ['inherit', 2, 2], env: { ...process.env, ...env } };
  return spawnSync(command, args, options).status === 0;
}

/** Runs an argument list with extra environment variables, and ends the script if it fails. */
export function run(command, env) {
  if (!succeeds(command, env)) fail(`Failed: ${command.join(' ')}`);
}

/** Brings the package manager's index up to date, if it has a command for that. */
export function refreshPackageIndex() {
  for (const command of installCommands([]).slice(0, -1)) succeeds(command);
}

/** Installs packages with the platform's package manager, and says so. */
export function installSystemPackages(packages) {
  if (packages.length === 0) return;
  // Only the last command decides: refreshing the index can fail for an unrelated source.
  const outcomes = installCommands(packages).map((command) => {
    console.error(`Installing system packages: ${command.join(' ')}`);
    return succeeds(command, { DEBIAN_FRONTEND: 'noninteractive' });
  });
  if (!outcomes.at(-1)) fail(`System packages are missing; ${installAdvice(packages)}`);
}

/** Installs each package, a key, whose command, its value, is missing. */
export function requireCommands(packages) {
  installSystemPackages(Object.keys(packages).filter((name) => !hasCommand(packages[name])));
}
