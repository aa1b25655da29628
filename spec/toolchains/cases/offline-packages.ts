// Lets another package manager install, with no registry, what npm has installed for these tests.
import { cpSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { writeFiles } from '../../support/processes.js';

function findInstalled(name, folder) {
  const candidate = join(folder, 'node_modules', name);
  if (existsSync(join(candidate, 'package.json'))) return realpathSync(candidate);
  return dirname(folder) === folder ? undefined : findInstalled(name, dirname(folder));
}

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The folder of this package as the case in `cwd` sees it, which is what the tarball holds. */
export function installedPackage(cwd) {
  return dirname(createRequire(join(cwd, 'x')).resolve('attribute-handlers/package.json'));
}

/**
 * Copies the package in `source` and all that it depends on into `store`, and returns the `file:`
 * specifier of its copy. The copies name each other by such specifiers too, unless `resolutions` is
 * given. They then name versions, and it is filled as Yarn's field of that name. Yarn would install a
 * `file:` package once for each chain of dependants, of which Jest has many thousands.
 */
export function offlineCopy(source, store, resolutions = undefined) {
  const manifest = manifestIn(source);
  const target = join(store, `${manifest.name.replace('/', '+')}-${manifest.version}`);
  if (existsSync(target)) return `file:${target}`;
  const nested = join(source, 'node_modules');
  cpSync(source, target, { recursive: true, dereference: true, filter: (path) => path !== nested });
  const dependencies = {};
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    // The binaries for other systems are not installed.
    const found = findInstalled(name, realpathSync(source));
    if (!found) continue;
    dependencies[name] = offlineCopy(found, store, resolutions);
    if (!resolutions) continue;
    const { version } = manifestIn(found);
    resolutions[`${name}@npm:${version}`] = dependencies[name];
    dependencies[name] = version;
  }
  const dropped = {
    optionalDependencies: undefined,
    devDependencies: undefined,
    scripts: undefined,
  };
  writeFiles(target, { 'package.json': { ...manifest, ...dropped, dependencies } });
  return `file:${target}`;
}
