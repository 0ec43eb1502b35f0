\ Counted loops, and where each kind ends.
1 63 lshift constant lo
lo 1- constant hi
: up do i . loop ;
: maybe ?do i . loop ;
: by ( step limit start -- ) do i . dup +loop drop ;
: above 2 9 do i . i 11 = if leave then loop ;
: zero-step 0 5 0 do 1+ dup 3 = if leave then 0 +loop . ;
: plus +do i . loop ;
: uplus u+do i . loop ;
: minus -do i . 2 -loop ;
: uminus u-do i . 1 -loop ;
: down for i . next ;
: nest 2 0 do 12 10 do 22 20 do k . j . i . loop loop loop ;
: limit 7 5 do i' . loop ;
: left 9 0 do i 2 = if leave then i . loop 77 . ;
: left-inner 3 0 do 9 0 do i j = ?leave i . loop loop ;
: left-twice 9 0 do i 5 = if leave then dup i = if leave then i . loop drop ;
: left-case 9 0 do i case 3 of leave endof dup . endcase loop ;
: found 3 0 do 3 0 do i j + 3 = if i j unloop unloop exit then loop loop 0 0 ;
: while-loop 9 0 do i over < while i . loop ." all " else ." some " unloop then drop ;
: parked 3 0 do i >r r@ . r> drop loop ;
: index-on-top 3 0 do r@ . loop ;
: skipping 9 0 do i . r> 2 + >r loop ;
: grow 0 ?do i loop ;
: sum 0 begin depth 1 > while + repeat ;
: shrink 0 ?do drop loop ;
: deep dup 0 ?do i recurse loop . ;
3 0 up -1 -3 up lo 1+ hi 1- up 1 -2 up  \ expect: 0 1 2 -3 -2 9223372036854775806 9223372036854775807 -9223372036854775808 -2 -1 0
3 3 maybe 4 3 maybe  \ expect: 3
12000000000 30000000000 0 by -12000000000 -30000000000 0 by  \ expect: 0 12000000000 24000000000 0 -12000000000 -24000000000
-4 -6 6 by -4 -5 6 by 4 6 -6 by -1 0 0 by  \ expect: 6 2 -2 -6 6 2 -2 -6 -2 2 0
hi -1 0 by  \ expect: 0 9223372036854775807 -2
lo 0 -1 by  \ expect: -1 9223372036854775807
1 62 lshift 0 0 by  \ expect: 0 4611686018427387904 -9223372036854775808 -4611686018427387904
above zero-step  \ expect: 9 10 11 3
2 0 plus 0 2 plus 0 0 plus 1 -1 plus 1 -1 uplus -1 -3 uplus  \ expect: 0 1 -1 0 -3 -2
0 6 minus 0 5 minus 5 0 minus 3 3 minus 0 2 uminus -1 2 uminus  \ expect: 6 4 2 5 3 1 2 1
3 down 0 down  \ expect: 3 2 1 0 0
nest limit  \ expect: 0 10 20 0 10 21 0 11 20 0 11 21 1 10 20 1 10 21 1 11 20 1 11 21 7 7
left left-inner 2 left-twice 7 left-twice left-case  \ expect: 0 1 77 0 0 1 0 1 0 1 2 3 4 0 1 2
found . . 3 while-loop 20 while-loop  \ expect: 1 2 0 1 2 some 0 1 2 3 4 5 6 7 8 all
parked index-on-top skipping  \ expect: 0 1 2 0 1 2 0 3 6
100 grow sum . 50 grow 48 shrink . .  \ expect: 4950 1 0
3 deep  \ expect: 0 0 1 0 0 1 2 3
