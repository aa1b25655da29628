import { Server } from './server.js';
import { Store } from './store.js';

export const server = new Server(new Store());
