// Controllers with an `around` on the class. It marks each answer that has passed it.
import { Controller, Get, Inject, Param, UseGuards } from '@nestjs/common';
import { around } from 'attribute-handlers';
import { Deny, Repo } from './controllers';

const Marked = around({ name: 'Marked', enforced: true }, ({ proceed }) => `marked ${proceed()}`);

class Base {
  @Inject(Repo) readonly injected!: Repo;

  @Get('inherited/:id') inherited(@Param('id') id: string) {
    return this.injected.find(id);
  }
  @Get('inherited-guard') @UseGuards(Deny) inheritedGuard() {}
}

@Marked()
@Controller('around/above')
class Above extends Base {
  constructor(readonly repo: Repo) {
    super();
  }

  @Get('own/:id') own(@Param('id') id: string) {
    return this.repo.find(id);
  }
  @Get('own-guard') @UseGuards(Deny) ownGuard() {}
}

@Controller('around/below')
@Marked()
class Below extends Base {
  constructor(readonly repo: Repo) {
    super();
  }

  @Get('own/:id') own(@Param('id') id: string) {
    return this.repo.find(id);
  }
  @Get('own-guard') @UseGuards(Deny) ownGuard() {}
}

@Controller('around/sibling')
class Sibling extends Base {}

export const WITH_AROUND = [Above, Below, Sibling];
