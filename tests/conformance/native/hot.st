\ Mixed threading moves a word to machine code while it runs. Each of these is hot enough, in another state.
: nest { f: scale total -- n }
  30 0 do  40 0 do  100 0 do
    i j k + + 0 d>f scale f* f>d drop total + to total
  loop  i 38 = if leave then  loop loop  total ;
: growing ( -- sum )  0 100 0 do  1000 0 do i loop  begin depth 1 > while + repeat  loop ;
: fib ( n -- n' )  dup 2 < if exit then  dup 1- recurse swap 2 - recurse + ;
: gives-up ( n -- )  begin  1+ dup 150000 = if 5 throw then  again ;
: sums ( -- n )  0 150000 0 do i + loop ;
: catches ( -- )  7 ['] gives-up catch . .  ['] sums catch . . ;
: deep ( depth -- n )  dup if dup 1- recurse + else drop 0 100000 0 do i xor 1+ loop then ;
: tokens ( -- n )  0 100000 0 do  i 1 and if ['] 1+ else ['] 2* then execute 1023 and  loop ;
: branches ( depth -- n )  dup 0= if 1+ exit then  0 3 0 do  over 1- recurse i + +  loop nip ;
2e 0 nest .  \ expect: 19422000
growing .  \ expect: 49950000
25 fib .  \ expect: 75025
catches  \ expect: 5 150000 0 11249925000
200 deep .  \ expect: 2732100
tokens .  \ expect: 1023
10 branches .  \ expect: 147621
