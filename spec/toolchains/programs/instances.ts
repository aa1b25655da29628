import { ATTR, compose, Package, params, run } from 'attribute-handlers';
import { OnInit, Watch } from 'attribute-handlers/handlers';

const started: string[] = [];
const From = ATTR({ name: 'From', types: ['PARAM'], phases: [] });
const Last = compose(() => OnInit({ order: 1 }));

@Package()
class Db {
  @Watch(() => started.push('watched')) rows: number[] = [];
  @OnInit() open(): void {
    started.push('db');
  }
}

@Package()
class Server {
  static create(): Server {
    return new this();
  }
  db = new Db();
  @Last() @params(undefined, From('query')) listen(): void {
    started.push('server');
  }
}

Server.create().db.rows.push(1);
new Db();
run(() => {
  const results = { instances: started, parameters: From.parameters(Server, 'listen') };
  console.log(`RESULTS ${JSON.stringify(results)}`);
}).catch((error) => console.log(`RESULTS {"instances":"${error.errors[0].code}"}`));
