\ `case` with flags, and as a loop.
\ not gforth: these words are newer than 0.7.3.
: collatz ( n -- )  case dup 1 = ?of endof dup . dup 1 and ?of 3 * 1+ contof 2/ next-case . ;
: sign. ( n -- )  case dup 0< ?of drop ." minus " endof 0 of ." zero " endof ." plus " endcase ;
: gcd ( a b -- n )  case 2dup > ?of tuck - contof 2dup < ?of over - contof endcase ;
: nested ( n -- )
    case 0 of endof  dup { n }  n case 0 of endof dup . 1- next-case  ." | " 1- next-case ;
: skipping ( -- )  5 0 do  i case 1 of 3 contof 4 of leave endof dup . endcase  loop ;
6 collatz  -1 sign. 0 sign. 1 sign.  12 18 gcd .  \ expect: 6 3 10 5 16 8 4 2 1 minus zero plus 6
3 nested skipping depth .  \ expect: 3 2 1 | 2 1 | 1 | 0 3 2 3 0
