\ Digits of pi by Machin's formula, pi = 16 atan(1/5) - 4 atan(1/239), with long numbers made of cells.

1000000000000000 constant radix
15 constant digits/limb

\ The first limb is the whole part. The last takes the rounding errors, and is not shown.
6 constant limbs

: number: ( "name" -- )  create limbs cells allot ;

number: total
number: power
number: term

: limb ( number i -- addr )  cells + ;

: set ( n number -- )  dup limbs cells erase ! ;

: zero? ( number -- flag )  0 limbs 0 do over i limb @ or loop nip 0= ;

\ Long division. The remainder and the next limb together need a double.
: divide ( dividend divisor quotient -- )
    { dividend divisor quotient }
    0 limbs 0 do
        radix um* dividend i limb @ m+  divisor um/mod quotient i limb !
    loop drop ;

\ Floored division turns a borrow into a carry of -1.
: add-term ( sign -- )
    { sign }
    0  0 limbs 1- do
        total i limb @ +  term i limb @ sign * +  radix /mod swap total i limb !
    -1 +loop drop ;

\ Adds factor * atan(1/x) to the total.
: add-arctan ( factor x -- )
    over sgn 1 { factor x sign n }
    factor abs x * power set
    begin  power x x * power divide  power zero? 0= while
        power n term divide  sign add-term
        sign negate to sign  n 2 + to n
    repeat ;

: .limb ( u -- )  0 <# digits/limb 0 do # loop #> type ;

: .total ( -- )  total @ 0 .r ." ."  limbs 1- 1 do total i limb @ .limb loop cr ;

0 total set  16 5 add-arctan  -4 239 add-arctan  .total
\ expect: 3.141592653589793238462643383279502884197169399375105820974944
