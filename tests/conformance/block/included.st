\ `block-included` loads from another file, and a `\` at the end of a line skips only that line.
\ source only: it writes its blocks while it loads
\ not gforth: it skips the next line too, and does not take `[if]` from block to block
: text! ( addr u offset -- )  1 block + swap move update ;
use one.fb  s" 1 ." 0 text!  s" \ 2 ." 62 text!
use two.fb  s" 3 ." 0 text!
s" one.fb" block-included  1 load  \ expect: 1 2 3
s" 0 [if] 4 ." 0 text!  s" [else] 5 . [then]" 2 block swap move update  1 load  \ expect: 5
0 ' load catch . drop  \ expect: -35
