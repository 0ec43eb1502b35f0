\ A name token is an execution token, and the other way round.
\ not gforth: in 0.7.3 they differ
create v 42 ,  5 constant five  : double 2* ;  ' double alias twice
s" v" find-name >body @ .  s" five" find-name >body @ .  \ expect: 42 5
s" double" find-name ' double = .  ' double name>string type  \ expect: -1 double
space s" twice" find-name dup name>string type space 4 swap execute .  \ expect: twice 8
s" char" find-name execute A .  \ expect: 65
: triple 3 * ;  latest constant by-name
: halve 2/ ;  defer later  s" halve" find-name is later
: quad  [ s" twice" find-name compile, ] double ;
2 by-name execute .  8 later .  1 quad .  \ expect: 6 4 4
