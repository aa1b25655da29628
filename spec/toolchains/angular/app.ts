// Renders an Angular app whose classes are replaced, and prints what Angular made of them.
import '@angular/compiler';
import {
  Component,
  ContentChild,
  Directive,
  forwardRef,
  HostBinding,
  Injectable,
  InjectionToken,
  Input,
  inject,
  NgModule,
  Pipe,
  ViewChild,
  viewChild,
} from '@angular/core';
import { type BootstrapContext, bootstrapApplication } from '@angular/platform-browser';
import { renderApplication } from '@angular/platform-server';
import { init, Package } from 'attribute-handlers';
import { Deprecated, OnInit } from 'attribute-handlers/handlers';

const started: string[] = [];
const found: Record<string, boolean> = {};
console.warn = () => {};

@Injectable({ providedIn: 'root' })
@Package()
export class Store {
  @OnInit() load() {
    started.push('Store');
  }
}

function utcClock(): Clock {
  return Object.assign(new Clock(), { zone: 'UTC' });
}

@Injectable({ providedIn: 'root', useFactory: () => utcClock() })
@Package()
export class Clock {
  zone = 'local';
  @OnInit() load() {
    started.push('Clock');
  }
}

@Injectable()
@Package()
export class Cart {
  store = inject(Store);
  @OnInit() load() {
    started.push('Cart');
  }
}

@NgModule({ providers: [Cart] })
@Package()
export class CartModule {
  @OnInit() load() {
    started.push('CartModule');
  }
}

@Pipe({ name: 'loud' })
@Package()
export class Loud {
  @OnInit() load() {
    started.push('Loud');
  }
  transform(text: string) {
    return text.toUpperCase();
  }
}

const LOOK = new InjectionToken<unknown>('look');

@Directive({
  selector: '[theme]',
  providers: [{ provide: LOOK, useExisting: forwardRef(() => Theme) }],
})
@Package()
export class Theme {
  @Input() theme = '';
  @OnInit() load() {
    started.push('Theme');
  }
}

@Component({ selector: 'app-panel', template: '{{ theme.theme | loud }}', imports: [Loud] })
@Package()
export class Panel {
  theme = inject(Theme);
  look = inject(LOOK);
  reads = 0;
  @HostBinding('title') get title() {
    this.reads++;
    return '';
  }
  @OnInit() open() {
    started.push('Panel');
  }
}

@Component({ selector: 'app-heir', template: '' })
@Package()
export class Heir extends Panel {
  @OnInit() override open() {
    started.push('Heir');
  }
}

// A query for the class itself needs the list of providers.
@Directive({ selector: '[tree]', providers: [] })
@Package()
export class Tree {
  @ContentChild(forwardRef(() => Tree)) branch?: Tree;
  @OnInit() open() {}
}

@Component({ selector: 'app-old', template: '' })
@Deprecated()
export class Old {}

@Component({
  selector: 'app-root',
  template: '<p theme="dark"><app-panel /><app-heir /><b tree><i tree></i></b><app-old /></p>',
  imports: [CartModule, Theme, Panel, Heir, Tree, Old],
})
export class App {
  cart = inject(Cart);
  clock = inject(Clock);
  module = inject(CartModule);
  panel = viewChild(Panel);
  @ViewChild(Panel) decorated?: Panel;
  @ViewChild(Heir) heir?: Heir;
  @ViewChild(Tree) tree?: Tree;
  @ViewChild(Old) old?: Old;

  ngAfterViewInit() {
    Object.assign(found, {
      viewChild: this.panel()?.constructor === Panel,
      ViewChild: this.decorated?.constructor === Panel,
      directive: this.decorated?.theme.constructor === Theme,
      alias: this.decorated?.look === this.decorated?.theme,
      byFactory: this.clock.zone === 'UTC',
      heir: this.heir?.constructor === Heir,
      boundOnce: this.heir?.reads === this.decorated?.reads,
      tree: this.tree?.branch?.constructor === Tree,
      deprecated: this.old?.constructor === Old,
      provided: this.cart.constructor === Cart,
      providedInRoot: this.cart.store.constructor === Store,
      module: this.module.constructor === CartModule,
    });
  }
}

const bootstrap = (context: BootstrapContext) =>
  bootstrapApplication(App, { providers: [] }, context);
const html = await renderApplication(bootstrap, { document: '<app-root></app-root>' });
await init();
console.log(JSON.stringify({ found, started: started.sort(), rendered: html.includes('DARK') }));
