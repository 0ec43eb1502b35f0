\ Prints a long table: number conversion, strings and single characters.

: .money ( cents -- )  0 <# # # [char] . hold #s [char] $ hold #> type ;
: bar ( n -- )  0 ?do [char] * emit loop ;

: line ( n -- )
  dup 7 .r ." : "  dup dup * .  dup negate .  dup 37 * .money space  8 mod bar cr ;

: main ( -- )  200000 0 do i line loop  ." done" ;

\ The whole table is compared with that of the C twin.
main  \ expect: done
