\ Words with more loop counters and cells on the return stack than machine code keeps in variables. The larger ones are
\ also cut into pieces.
variable one  1 one !
variable copies  2variable text
: copied ( "n" "text|" -- )
    0 0 parse-name >number 2drop drop copies !  [char] | parse text 2!
    begin copies @ while -1 copies +! text 2@ evaluate repeat ; immediate

: parked ( -- n )  0 copied 200 one @ + dup >r | copied 200 r> - one @ if 2 + then | ;
: parked-far ( -- n )  0 copied 600 one @ + dup >r | copied 600 r> - one @ if 2 + then | ;

: nest ( -- n )
    0  3 0 do  copied 12 one @ 1+ one @ ?do i + one @ dup 2dup 2>r 2>r |
        4 0 do i + loop
    copied 12 2r> 2r> + + + + i + loop |  i +  loop ;
: nest-far ( -- n )
    0  copied 150 begin 1+ one @ >r |  4 0 do i + loop  copied 150 r> + one @ until | ;

: floating ( -- n )
    one @ s>d d>f { f: x }  0 copied 80 one @ >r |  3 0 do copied 80 one @ >r | copied 80 r> + | loop
    copied 80 r> + |  x 2e f* f>d drop + ;

parked . parked-far . nest . nest-far . floating .
\ expect: -19500 -178500 237 306 322
