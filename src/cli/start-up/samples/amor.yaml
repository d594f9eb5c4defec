# The build runs amor on these files, so that V8's cache holds the code that most runs need.
sources:
  - "*.amor"
