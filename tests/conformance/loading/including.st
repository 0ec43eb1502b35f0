\ Loading other files.
variable loads
require parts/counted.fs  loads ? beside .  \ expect: 1 42
require parts/counted.fs  s" parts/counted.fs" required  needs parts/counted.fs  loads ?  \ expect: 1
include parts/counted.fs  s" parts/counted.fs" included  loads ?  \ expect: 3
s" parts/beside.fs" r/o open-file throw include-file  beside .  \ expect: 42
s" absent.fs" ' included catch . 2drop  \ expect: -514
: done ;
