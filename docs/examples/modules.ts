// Two modules that read their settings in check, and open and close real files in init and end.
import { type FileHandle, mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from 'attribute-handlers';
import { Env, OnInit } from 'attribute-handlers/handlers';
import { z } from 'zod';

class Workspace {
  @Env('WORKSPACE_ROOT', z.string().default(tmpdir())) static root: string;
  static folder: string;

  @OnInit() static async create(): Promise<() => Promise<void>> {
    Workspace.folder = await mkdtemp(join(Workspace.root, 'workspace-'));
    console.log('workspace created');
    return async () => {
      await rm(Workspace.folder, { recursive: true });
      console.log('workspace removed');
    };
  }
}

// Declared second, so it opens after the workspace exists, and closes before that is removed.
class Journal {
  @Env('JOURNAL_NAME', z.string().endsWith('.log').default('journal.log')) static fileName: string;
  static file: FileHandle;

  @OnInit({ timeout: 5000 }) static async open(): Promise<() => Promise<void>> {
    Journal.file = await open(join(Workspace.folder, Journal.fileName), 'a');
    console.log(`${Journal.fileName} opened`);
    return async () => {
      await Journal.file.close();
      console.log(`${Journal.fileName} closed`);
    };
  }
}

await run(async () => {
  await Journal.file.write('first entry');
  console.log('it holds:', await readFile(join(Workspace.folder, Journal.fileName), 'utf8'));
});
