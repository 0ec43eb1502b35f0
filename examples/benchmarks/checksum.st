\ CRC-32, Adler-32 and a rotating hash of a buffer: shifts, masks and a table.
\ held out

65536 constant /buffer
create buffer /buffer allot
create table 256 cells allot
$FFFFFFFF constant ones

: xorshift ( x -- x' )  dup 13 lshift xor  dup 7 rshift xor  dup 17 lshift xor ;
: fill-buffer ( x -- x' )  buffer /buffer bounds do  xorshift dup i c!  loop ;

: make-table ( -- )
  256 0 do
    i 8 0 do  dup 1 rshift swap 1 and if $EDB88320 xor then  loop
    table i cells + !
  loop ;

: crc ( addr u -- x )
  ones -rot bounds ?do  dup i c@ xor 255 and cells table + @  swap 8 rshift xor  loop  ones xor ;

: adler ( addr u -- x )
  1 0 2swap bounds ?do  swap i c@ + 65521 mod  tuck + 65521 mod  loop  16 lshift or ;

: rotate ( x n -- x' )  2dup lshift -rot  32 swap - rshift or ones and ;
: mix ( addr u -- x )  0 -rot bounds ?do  5 rotate i c@ xor 9 * ones and  loop ;

: main ( -- )
  make-table  0 88172645463325252  80 0 do
    fill-buffer swap
    buffer /buffer crc +  buffer /buffer adler +  buffer /buffer mix +  swap
  loop drop . ;

main  \ expect: 531315169735
