// What the Node build adds to the adapter for release 0.2.0.

import {
  type Release,
  type Runtime,
  releaseRegistry,
  releases,
} from '../../core/release-registry.js';
import { joinedPhases } from '../coordinate.js';
import { endAllNow, resetAll } from '../coordinate-in-node.js';
import type { V02State } from './internals.js';
import { addShutdown, endNewerReleasesNow } from './node-shutdown.js';
import { adoptClassIn, shareClassesOf } from './node-v02-classes.js';
import { disposalIn, shareDisposalsOf } from './node-v02-disposal.js';
import { addV02Uses } from './uses.js';

const EVENTS_OF_RUN = ['SIGINT', 'SIGTERM', 'uncaughtException'];

/**
 * `enterModule` for 0.2.0, which assigns a declaration to a module only inside a call of `madeBy`.
 * So each declaration is reported inside such a call.
 */
function enterModuleIn(state: V02State, runtime: Runtime, file: string): () => void {
  const hooks = state['registry hooks'];
  const { onDeclared } = hooks;
  if (!onDeclared) return () => {};
  hooks.onDeclared = (declaration) => runtime.madeBy(file, () => onDeclared(declaration));
  return () => {
    hooks.onDeclared = onDeclared;
  };
}

/** `runtime` is the plug-in runtime of 0.2.0. */
export function extendV02(release: Release, state: V02State, runtime: Runtime): void {
  const { dispatcher, 'dispatch hooks': hooks } = state;
  // If 0.2.0 has set this hook, it has built its own bridge to 0.1.0, and has warned already.
  releaseRegistry.hasWarned ||= !!state['registry hooks'].onClass;

  release.runtime = { ...runtime, enterModule: (file) => enterModuleIn(state, runtime, file) };
  release.adoptClass = (shared) => adoptClassIn(state, runtime, shared);
  shareClassesOf(state, release);

  const mirrors = addV02Uses(release, state);
  release.disposalOf = (target) => disposalIn(state, mirrors.find(target) ?? target);
  shareDisposalsOf(state, release);
  release.reset = dispatcher.reset;
  dispatcher.reset = resetAll;

  addShutdown(release, dispatcher);
  release.listensTo = (event) =>
    !!state.process?.shutdown && dispatcher.phase !== 'end' && EVENTS_OF_RUN.includes(event);
  hooks.joined = {
    ...joinedPhases,
    endNow: () => endAllNow(releases.filter(({ generation }) => generation < 2))[0],
  };
  const takeOwed = dispatcher.takeOwed.bind(dispatcher);
  dispatcher.takeOwed = (...list) => {
    // Only the exit hook of 0.2.0 passes no list, so this is how we learn that the process is exiting.
    if (!list.length) endNewerReleasesNow(release);
    return takeOwed(...list);
  };

  releaseRegistry.hold ??= hooks.hold;
  release.onCompany = () => {
    hooks.hold = releaseRegistry.hold;
  };
}
