import { Bundles } from './bundles.js';

void new Bundles(__dirname).loadMain().runProcess();
