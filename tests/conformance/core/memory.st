\ Data space and memory access.
create bytes 1 c, 2 c, 3 c, 4 c, 5 c, 6 c,
create table 10 , 20 , 30 40 2,
create text ," abc" s" defg" s, s" hi" mem, align
create scratch 32 allot
variable v  2variable w  avariable a  user u
: show  6 0 do bytes i + c@ . loop ;
: reset  6 0 do i 1+ bytes i + c! loop ;
5 v ! v @ . 3 v +! v ? v on v ? v off v ?  \ expect: 5 8 -1 0
7 a a! a ? 8 u ! u ?  \ expect: 7 8
1 2 w 2! w 2@ . . w @ . w cell+ @ .  \ expect: 2 1 2 1
table cell+ @ . table 2 cells + 2@ . .  \ expect: 20 40 30
text count type space text cell+ count type space text 2 cells + 2 type cr  \ expect: abc defg hi
cell . 3 cells . 3 chars . 8 cell+ . 8 char+ . 8 char- .  \ expect: 8 24 3 16 9 7
0 aligned . 1 aligned . 8 aligned . 9 maxaligned . 9 cfaligned . 5 4 naligned . 5 16 nalign .  \ expect: 0 8 8 16 16 8 16
300 scratch c! scratch c@ .  \ expect: 44
-2 scratch w! scratch uw@ . scratch w@ . scratch sw@ . /w .  \ expect: 65534 65534 -2 2
-2 scratch l! scratch ul@ . scratch l@ . scratch sl@ . /l .  \ expect: 4294967294 4294967294 -2 4
0 scratch c! 6 scratch cset 2 scratch creset 9 scratch ctoggle scratch c@ .  \ expect: 13
bytes bytes 1+ 3 move show reset  \ expect: 1 1 2 3 5 6
bytes 1+ bytes 3 move show reset  \ expect: 2 3 4 4 5 6
bytes bytes 1+ 3 cmove show reset  \ expect: 1 1 1 1 5 6
bytes 1+ bytes 3 cmove show reset  \ expect: 2 3 4 4 5 6
bytes bytes 2 + 4 cmove> show reset  \ expect: 1 2 1 2 3 4
bytes 2 + bytes 4 cmove> show reset  \ expect: 5 6 5 6 5 6
bytes bytes 3 cmove bytes bytes 3 cmove> 0 0 0 move 0 0 0 cmove 0 0 0 cmove> 0 0 0 fill show  \ expect: 1 2 3 4 5 6
bytes 1+ 2 9 fill bytes 3 + 1 erase bytes 4 + 1 blank show  \ expect: 1 9 9 0 32 6
bytes 6 bounds - .  \ expect: 6
here 3 allot here over - . align here over - . -8 allot here - .  \ expect: 3 8 0
here 1 c, maxalign here swap - . here 1 c, cfalign here swap - .  \ expect: 8 8
unused 16 allot unused - . table in-dictionary? . here in-dictionary? .  \ expect: 16 -1 -1
77 here 64 + ! 123 . 1 0 <# #s #> 2drop here 64 + ?  \ expect: 123 77
88 pad ! 123 . 1.5e f. pad ? pad here u> .  \ expect: 123 1.5 88 -1
