\ A file may include itself behind a guard.

[undefined] seen [if]  : seen ; 1 .  include includes-itself.st  3 .  [else]  2 .  [then]  \ expect: 1 2 3
