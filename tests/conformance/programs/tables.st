\ Dynamic programming, with locals, values and two-dimensional tables.

41 constant side
create table side side * cells allot
: at ( row column -- addr )  swap side * + cells table + ;

: distance { a m b n -- edits }
  m 1+ 0 do i i 0 at ! loop  n 1+ 0 do i 0 i at ! loop
  m 0 do n 0 do
    j i at @  a j + c@ b i + c@ <> -  j 1+ i at @ 1+ min  j i 1+ at @ 1+ min  j 1+ i 1+ at !
  loop loop  m n at @ ;

create ways 201 cells allot
: coin { worth -- }  201 worth do  ways i worth - cells + @  ways i cells + +!  loop ;
: change ( -- n )  ways 201 cells erase  1 ways !  1 coin 2 coin 5 coin 10 coin 20 coin 50 coin 100 coin  ways 200 cells + @ ;

0 value best
0 value current
: richest ( n -- sum )
  0 to best  0 to current
  0 do  current i 37 * 19 mod 9 - + 0 max to current  current best > if current to best then  loop  best ;

: triples { limit -- n }
  0 0 { found c }
  limit 1 do limit i do
    i i * j j * + { square }  i to c
    begin c c * square < while c 1+ to c repeat
    c c * square = c limit <= and if found 1+ to found then
  loop loop  found ;

: main ( -- )
  s" the quick brown fox jumps over a dog" s" a quiet brown cat slumps over the log" distance .
  change .  1000 richest .  30 triples . ;

main  \ expect: 14 73681 45 11
