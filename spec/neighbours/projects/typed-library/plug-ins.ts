import esbuild from 'attribute-handlers/esbuild';
import vite from 'attribute-handlers/vite';
import webpack from 'attribute-handlers/webpack';

export const plugIns = [vite({ hot: false }), esbuild({ include: /src/ }), webpack()];
// @ts-expect-error no such option
vite({ roots: '.' });
