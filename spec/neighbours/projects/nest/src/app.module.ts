import { Module } from '@nestjs/common';
import { WITH_AROUND } from './around';
import { ON_CLASSES, ON_METHODS } from './attributes';
import { Repo, withClassAttribute, withMethodAttribute } from './controllers';

const onMethods = Object.entries(ON_METHODS).map((entry) => withMethodAttribute(...entry));
const onClasses = Object.entries(ON_CLASSES).map((entry) => withClassAttribute(...entry));

@Module({
  controllers: [
    ...onMethods.flat(),
    ...onClasses.flatMap(({ controllers }) => controllers),
    ...WITH_AROUND,
  ],
  providers: [Repo, ...onClasses.flatMap(({ providers }) => providers)],
})
export class AppModule {}
