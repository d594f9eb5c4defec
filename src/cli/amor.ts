import { Bundles } from './start-up/bundles.js';

void new Bundles(__dirname).loadMain().runProcess();
