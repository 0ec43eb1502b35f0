\ Freed memory is merged and used again, and a wrong address is refused.
\ not gforth: it takes memory from the C library
: mebibytes 20 lshift ;
create parts 8 cells allot
: take-all  8 0 do  120 mebibytes allocate throw parts i th !  loop ;
: free-most  7 0 do  parts i th @ free throw  loop ;
: cycle  200 0 do  i 100 + mebibytes allocate throw free throw  loop ;
take-all 200 mebibytes allocate . .  \ expect: -524 0
free-most 800 mebibytes allocate . free .  \ expect: 0 0
cycle 2000 mebibytes allocate . drop  \ expect: -524
8 allocate throw dup free . dup free . 16 resize . drop  \ expect: 0 -60 -61
here free . 1 free . 64 allocate throw dup 64 erase 16 + free .  \ expect: -60 -60 -60
8 allocate throw dup 2000 mebibytes resize . = .  \ expect: -524 -1
