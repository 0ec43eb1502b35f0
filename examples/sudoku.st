\ Solves a sudoku by backtracking. Each row, column and box keeps the digits that it holds as bits.

: array ( n "name" -- )  create here over cells erase cells allot  does> ( i -- addr )  swap cells + ;

81 array square
9 array row
9 array column
9 array box

: groups ( square -- row column box )
    9 /mod { x y }  y row  x column  y 3 / 3 * x 3 / + box ;

: bit ( digit -- mask )  1 swap lshift ;

: taken ( square -- mask )  groups @ swap @ or swap @ or ;

: flip ( mask addr -- )  tuck @ xor swap ! ;

: toggle ( digit square -- )  swap bit { mask }  groups 3 0 do mask swap flip loop ;

: put ( digit square -- )  2dup square ! toggle ;

: lift ( square -- )  dup square @ over toggle  square off ;

\ Fills this square and all after it.
: solve ( square -- flag )
    { n }
    n 81 = if true exit then
    n square @ if n 1+ recurse exit then
    10 1 do
        n taken i bit and 0= if
            i n put
            n 1+ recurse if true unloop exit then
            n lift
        then
    loop false ;

: clues ( row "digits" -- )
    9 * parse-name bounds do
        i c@ '.' <> if i c@ '0' - over put then 1+
    loop drop ;

: .grid ( -- )  9 0 do  9 0 do j 9 * i + square @ 0 .r loop cr  loop ;

0 clues 2...8.3..
1 clues .6..7..84
2 clues .3.5..2.9
3 clues ...1.54.8
4 clues .........
5 clues 4.27.6...
6 clues 3.1..7.4.
7 clues 72..4..6.
8 clues ..4.1...3

: main ( -- )  0 solve if .grid else ." no solution" cr then ;

main  \ expect: 245981376 169273584 837564219 976125438 513498627 482736951 391657842 728349165 654812793
