\ Cells of arrays, exchanges, and numbers of a fixed size.
\ not gforth: these words are newer than 0.7.3.
create row 1 , 2 , 3 ,
create bytes  1 c, walign here  1 c, lalign here  1 c, xalign here  5 x, #6. xd,  1 c, 4 *align here
constant p4  constant p3  constant p2  constant p1
create growing buffer% %allot init-buffer
2variable held
row 1 th@ . 9 row 2 th! row 2 th@ . 17 cell/ . -1 cell/ . 17 float/ . 17 dfloat/ . 17 sfloat/ .  \ expect: 2 9 2 -1 2 2 4
5 row !@ . 2 row +!@ . row ? 8 row atomic!@ . 1 row atomic+!@ . barrier 0 1 row atomic?!@ . 0 9 row atomic?!@ . row ?  \ expect: 1 5 7 7 8 9 9 0
p1 bytes - . p2 bytes - . p3 bytes - . p4 bytes - . p3 x@ . p3 /x + xd@ d.  \ expect: 2 4 8 28 5 6
-1 row x! row xd@ d. 7 1 row xd! row 2@ . . 3 waligned . 5 laligned . 9 xaligned . 17 16 *aligned .  \ expect: 18446744073709551615 7 2 4 8 16 32
$1FF c>s . $17F c>s . $18000 w>s . $180000000 l>s . -5 x>s .  \ expect: -1 127 -32768 -2147483648 -5
$112233 wbe h. $1122334455 lbe h. $1122334455667788 xbe h. $0102 1 xdbe h. h. 1 wle . 2 lle . 3 xle . #4. xdle d.  \ expect: $3322 $55443322 $8877665544332211 $0 $201000000000000 1 2 3 4
here 24 allot dup ->here here = .  \ expect: -1
growing 2@ . . 40 growing adjust-buffer growing 2@ nip . growing 2@ drop 8 growing adjust-buffer growing 2@ . = .  \ expect: 0 0 40 8 -1
s" text" save-mem held 2! held free-mem-var held 2@ . .  \ expect: 0 0
\ This follows the manual: on 64 bits, gforth's own takes a single cell.
-5 0 xd>s d.  \ expect: -5
