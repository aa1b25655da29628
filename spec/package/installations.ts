// npm takes seconds to pack and to install, so the specs in one process share what it has made.
import { installedProject, packedTarball } from '../support/projects.js';

function shared(make) {
  let made: Promise<string> | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const tarball = shared(packedTarball);

export const installedAlone = shared(async () => installedProject(await tarball()));
export const installedWithTsx = shared(async () => installedProject(await tarball(), 'tsx'));
