import { type FileHandle, open } from 'node:fs/promises';
import { Package } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { Settings } from './settings.js';

@Package()
export class Store {
  notes: string[] = [];
  #file!: FileHandle;

  @OnInit() async open(): Promise<() => Promise<void>> {
    this.#file = await open(Settings.file, 'a+');
    const lines = (await this.#file.readFile('utf8')).split('\n').filter(Boolean);
    this.notes = lines.map((line) => JSON.parse(line));
    console.log(`store opened, with ${this.notes.length} notes`);
    return () => this.#file.close().then(() => console.log('store closed'));
  }

  async add(note: string): Promise<number> {
    const id = this.notes.push(note) - 1;
    await this.#file.appendFile(`${JSON.stringify(note)}\n`);
    return id;
  }
}
