# The worked examples. `amor prove` rewrites their certificates, and `amor verify` checks that each is fresh.
sources:
  - certificates/*.amor
