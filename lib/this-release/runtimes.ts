import { meetingPlace, type Runtime, releases } from '../copies/meeting-place.js';
import { RUNTIME } from '../injected/key.js';

export function offeredRuntime(): Runtime {
  return Reflect.get(globalThis, RUNTIME);
}

/** Makes the plug-in's code reach every release: it cannot know whose attributes a file uses. */
export function joinRuntimes(): void {
  const runtimes = releases.flatMap(({ runtime }) => runtime ?? []);
  const tellAll =
    (step: 'announce' | 'startModule' | 'dropModule') =>
    (...args: unknown[]) =>
      runtimes.map((runtime) => runtime[step](...args))[0];
  const joined: Runtime = {
    announce: tellAll('announce'),
    startModule: tellAll('startModule'),
    dropModule: tellAll('dropModule'),
    nameClass: (file, line, name, owner, ...rest) =>
      runtimes.reduce(
        (last, each) => each.nameClass(file, line, name, last, ...rest) ?? last,
        owner,
      ),
    own: (written) => runtimes.reduce((last, each) => each.own(last), written),
    madeBy: (file, make) =>
      runtimes.reduce((inner, each) => () => each.madeBy(file, inner), make)(),
    enterModule(file) {
      const leaves = runtimes.map((each) => each.enterModule?.(file));
      return () => {
        for (const leave of leaves) leave?.();
      };
    },
  };
  // In place, because a file keeps the object that it found first.
  meetingPlace.runtime ??= offeredRuntime() ?? {};
  Reflect.set(
    globalThis,
    RUNTIME,
    Object.assign(meetingPlace.runtime, runtimes[1] ? joined : runtimes[0]),
  );
}
