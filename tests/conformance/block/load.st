\ A block as the input source.
\ source only: it writes its blocks while it loads
use code.fb
: line! ( addr u block line -- )  c/l * swap block + swap move update ;
s" 6 7 * . blk @ . \ 1 ." 1 0 line!  s" source nip . : twice" 1 1 line!  s" 2* ;" 1 2 line!
1 load  4 twice .  blk @ .  \ expect: 42 1 1024 8 0
: inner  s" blk @ ." evaluate ;
s" inner 1 +load blk @ ." 2 0 line!  s" blk @ ." 3 0 line!
2 load  \ expect: 0 3 2
2 3 thru  \ expect: 0 3 2 3
s" 4 . --> 0 ." 4 0 line!  s" 5 . refill 0 ." 5 0 line!  s" . blk @ ." 6 0 line!
4 load  \ expect: 4 5 -1 6
s" -5 -4 +thru " 7 0 line!  7 load  \ expect: 0 3 2 3
variable visits
: again?  1 visits +!  visits @ 1 = if restore-input . then ;
s" save-input blk @ . -->" 10 0 line!  s" again? blk @ ." 11 0 line!
10 load  \ expect: 10 0 10 11
s" 1 2 no-such-word" 12 0 line!  12 ' load catch . drop  blk @ .  \ expect: -13 0
