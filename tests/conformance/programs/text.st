\ Work on strings, a character at a time.

create buffer 200 allot
create counts 256 cells allot
: text ( -- addr u )  s" Pack my box with 5 dozen liquor jugs, then 12 more; a man, a plan, a canal: Panama (1914)." ;
: fresh ( -- addr u )  text tuck buffer swap move buffer swap ;

: lower ( c -- c' )  dup [char] A [char] Z 1+ within if 32 or then ;
: letter? ( c -- flag )  lower dup [char] a >= swap [char] z <= and ;
: rot13 ( addr u -- )
  bounds ?do i c@ letter? if i c@ dup lower [char] m > if 13 - else 13 + then i c! then loop ;
: mirror ( addr u -- )  1- over + begin 2dup < while 2dup c@ swap c@ 2 pick c! 2 pick c! 1- swap 1+ swap repeat 2drop ;
: tally ( addr u -- )  0 ?do dup i + c@ cells counts + 1 swap +! loop drop ;
: #words ( addr u -- n )  0 true 2swap bounds ?do i c@ bl = tuck 0= and rot swap - swap loop drop ;
: numbers ( addr u -- sum )
  0 0 2swap begin dup 0> while
    over c@ [char] 0 - dup 10 u< if >r 2swap 10 * r> + else drop 2swap + 0 then 2swap 1 /string
  repeat 2drop + ;
: vowels ( addr u -- n )
  0 -rot over + swap ?do
    i c@ lower case [char] a of 1+ endof [char] e of 1+ endof [char] i of 1+ endof [char] o of 1+ endof endcase
  loop ;

: main ( -- )
  counts 256 cells erase
  10 0 do fresh 2dup rot13 2dup mirror tally loop  buffer 12 type space  counts [char] n cells + ?
  0 10 0 do text #words + text numbers + text vowels + loop . ;

main  \ expect: .)4191( nzna 110 19700
