// For each attribute, controllers that have it above, between and below Nest's decorators.
import {
  type CanActivate,
  Controller,
  Get,
  Inject,
  Injectable,
  Param,
  UseGuards,
} from '@nestjs/common';

export class Deny implements CanActivate {
  canActivate() {
    return false;
  }
}

@Injectable()
export class Repo {
  find(id: string) {
    return `item ${id}`;
  }
}

export function withMethodAttribute(name: string, Ours: () => MethodDecorator) {
  @Controller(`method/${name}`)
  class Methods {
    constructor(readonly repo: Repo) {}

    @Ours() @Get('above/:id') above(@Param('id') id: string) {
      return this.repo.find(id);
    }
    @Get('below/:id') @Ours() below(@Param('id') id: string) {
      return this.repo.find(id);
    }
    @Get('guard-below') @Ours() @UseGuards(Deny) guardBelow() {}
    @UseGuards(Deny) @Ours() @Get('guard-above') guardAbove() {}
  }

  @Controller(`method/${name}`)
  @UseGuards(Deny)
  class Guarded {
    @Ours() @Get('other-guard') show() {}
  }
  return [Methods, Guarded];
}

export function withClassAttribute(name: string, Ours: () => ClassDecorator) {
  @Ours()
  @Injectable()
  class ServiceAbove {
    constructor(readonly repo: Repo) {}
  }

  @Injectable()
  @Ours()
  class ServiceBelow {
    constructor(@Inject(Repo) readonly repo: Pick<Repo, 'find'>) {}
  }

  @Ours()
  @Controller(`class/${name}`)
  class Above {
    constructor(readonly service: ServiceAbove) {}

    @Get('above/:id') show(@Param('id') id: string) {
      return this.service.repo.find(id);
    }
    @Get('other-guard') @UseGuards(Deny) guarded() {}
  }

  @Controller(`class/${name}`)
  @Ours()
  class Below {
    constructor(readonly service: ServiceBelow) {}

    @Get('below/:id') show(@Param('id') id: string) {
      return this.service.repo.find(id);
    }
  }

  @Controller(`class/${name}`)
  @Ours()
  @UseGuards(Deny)
  class GuardBelow {
    @Get('guard-below') show() {}
  }

  @UseGuards(Deny)
  @Ours()
  @Controller(`class/${name}`)
  class GuardAbove {
    @Get('guard-above') show() {}
  }
  return {
    controllers: [Above, Below, GuardBelow, GuardAbove],
    providers: [ServiceAbove, ServiceBelow],
  };
}
