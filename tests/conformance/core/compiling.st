\ Immediate words, `postpone` and literals.
: unless postpone 0= postpone if ; immediate
: t1 unless 1 else 2 then ;
: now 5 ; immediate
: t2 now literal [ 2 3 * ] literal [ 1 2 ] 2literal [ 7 ]l [ 8 ] aliteral ;
: later postpone now ; immediate
: t3 later [ . ] ;  \ expect: 5
: also-later [compile] now ;
: square, ['] dup compile, ['] * compile, ; immediate
: t4 square, ;
: cube, ]] dup dup * * [[ ; immediate
: t5 cube, ;
: compiling? state @ 0<> ; immediate
: t6 compiling? literal ;
: t7 [ s" abc" ] sliteral [char] xyz [ char q ] literal ;
: t8 c" counted" count ;
: t9 ." one " s" two " type .\" th\x72ee\n" ;
: t10 s\" \a\b\e\f\l\n\q\r\t\v\"\\\101" bounds do i c@ . loop ;
: plus, [ comp' + postpone, ] ; immediate
: minus, [comp'] - execute ; immediate
: t11 plus, ;
: t12 minus, ;
:noname 1 ; :noname 2 postpone literal ; interpret/compile: dual
: t13 dual ;
: adder >r :noname r> postpone literal postpone + postpone ; ;
3 adder constant add3
: const >r : r> postpone literal postpone ; ;
44 const forty-four
: t14 ( a comment
  over two lines ) 1 \ and the rest
  \g of a line
  ;
: t15 [ s" text" ] cliteral count ;
: only-compiled 1 ; compile-only
: restricted 2 ; restrict
: t16 only-compiled restricted ;
dual .  \ expect: 1
: done ;
0 t1 . 5 t1 .  \ expect: 1 2
t2 . . . . . .  \ expect: 8 7 2 1 6 5
also-later . 7 t4 . 3 t5 . t6 .  \ expect: 5 49 27 -1
t7 . . type space t8 type cr  \ expect: 113 120 abc counted
t9  \ expect: one two three
t10  \ expect: 7 8 27 12 10 10 34 13 9 11 34 92 65
5 3 t11 . 5 3 t12 . t13 .  \ expect: 8 2 2
1 add3 execute . forty-four . t14 . t15 type space t16 . .  \ expect: 4 44 1 text 2 1
