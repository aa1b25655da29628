import type { AttributeError } from 'attribute-handlers';
import { snapshot } from 'attribute-handlers/handlers';
import { typeOf } from './attributes.js';

interface Row {
  id: number;
  note?: string;
  due: Date;
  tags: Set<string>;
}

class Form {
  rows: Row[] = [];
  byId = new Map<number, Row>();
  save(): void {}
}

const form = new Form();
const saved = snapshot(form);
form.rows = saved.rows;
form.byId = saved.byId;
// @ts-expect-error a snapshot has no methods
saved.save();
typeOf(snapshot(1 as number)).is<number>(true);
typeOf(snapshot(form.rows[0] as Row).note).is<string | undefined>(true);
typeOf(snapshot([1, 'a'] as [number, string])).is<[number, string]>(true);

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export function copyOfJson(page: { meta: Json }): { meta: Json } {
  return snapshot(page);
}

interface Upload {
  file: Blob;
  link: URL;
  query: URLSearchParams;
  headers: Headers;
}

export function copyOfUpload(upload: Upload): Upload {
  return snapshot(upload);
}

export function messagesOf({ issues = [] }: AttributeError): string[] {
  return issues.map(({ path, message }) => `${path.map(String).join('.')}: ${message}`);
}
