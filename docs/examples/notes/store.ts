import { type FileHandle, open, readFile } from 'node:fs/promises';
import { Package } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { Settings } from './settings.js';

@Package()
export class Store {
  notes: string[] = [];
  #file!: FileHandle;
  #unlocked = Promise.resolve();

  constructor(private readonly path?: string) {}

  @OnInit() async open(): Promise<() => Promise<void>> {
    const path = this.path ?? Settings.file;
    const text = await readFile(path, { encoding: 'utf8', flag: 'a+' });
    const lines = text.split('\n').filter(Boolean);
    this.notes = lines.map((line) => JSON.parse(line));
    // Opened last, because a hook that throws gets no clean-up.
    this.#file = await open(path, 'a');
    console.log(`store opened, with ${this.notes.length} notes`);
    return () => this.#file.close().then(() => console.log('store closed'));
  }

  /** Waits until all who came earlier have unlocked, and gives the function that unlocks. */
  lock(): Promise<() => void> {
    return new Promise((grant) => {
      this.#unlocked = this.#unlocked.then(() => new Promise((unlock) => grant(unlock)));
    });
  }

  async append(notes: string[]): Promise<void> {
    await this.#file.appendFile(notes.map((note) => `${JSON.stringify(note)}\n`).join(''));
    this.notes.push(...notes);
  }
}
