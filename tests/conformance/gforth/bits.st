\ Choosing, counting, shifting and rotating bits.
\ not gforth: these words are newer than 0.7.3.
: .. ( d -- )  h. h. ;
: wide ( -- d )  $8123456789ABCDEF $F0E1D2C3B4A59687 ;
: logs ( -- )  0  64 0 do  1 i lshift  dup log2 i <>  over ctz i <> or  over pow2? 0= or  swap 2* 1- log2 i <> or -  loop . ;
7 8 0 select . 7 8 2 select . %0011 %1100 %1010 mux . logs  \ expect: 8 7 6 0
0 log2 . 1000 log2 . -1 log2 . 0 ctz . 24 ctz . 0 pow2? . 6 pow2? . -1 pow2? .  \ expect: -1 9 63 64 3 0 0 0
0 >pow2 . 1 >pow2 . 2 >pow2 . 5 >pow2 . 1024 >pow2 . 1025 >pow2 . -1 >pow2 .  \ expect: 0 1 2 8 1024 2048 0
wide 0 dlshift .. wide 4 dlshift .. wide 64 dlshift .. wide 68 dlshift ..  \ expect: $F0E1D2C3B4A59687 $8123456789ABCDEF $E1D2C3B4A596878 $123456789ABCDEF0 $8123456789ABCDEF $0 $123456789ABCDEF0 $0
wide 0 drshift .. wide 4 drshift .. wide 64 drshift .. wide 127 drshift ..  \ expect: $F0E1D2C3B4A59687 $8123456789ABCDEF $F0E1D2C3B4A5968 $78123456789ABCDE $0 $F0E1D2C3B4A59687 $0 $1
wide 0 darshift .. wide 4 darshift .. wide 64 darshift .. wide 68 darshift ..  \ expect: $F0E1D2C3B4A59687 $8123456789ABCDEF $FF0E1D2C3B4A5968 $78123456789ABCDE $FFFFFFFFFFFFFFFF $F0E1D2C3B4A59687 $FFFFFFFFFFFFFFFF $FF0E1D2C3B4A5968
wide drop 4 rol h. wide drop 4 ror h. 5 0 rol . 1 65 rol .  \ expect: $123456789ABCDEF8 $F8123456789ABCDE 5 2
$12345 4 wrol h. $12345 4 wror h. $12345 0 wror h. $123456789 4 lrol h. $123456789 4 lror h.  \ expect: $3452 $5234 $2345 $34567892 $92345678
wide 0 drol .. wide 8 drol .. wide 64 drol .. wide 72 dror ..  \ expect: $F0E1D2C3B4A59687 $8123456789ABCDEF $E1D2C3B4A5968781 $23456789ABCDEFF0 $8123456789ABCDEF $F0E1D2C3B4A59687 $878123456789ABCD $EFF0E1D2C3B4A596
