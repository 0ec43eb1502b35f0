\ Floats and counted groups of cells on the return stack, and quotations.
\ not gforth: 0.7.3 has none of these words
: aside 2.5e f>r 1e fr@ f+ fr> f+ f. ;
aside  \ expect: 6.
: second 1 2 2>r r'@ . 2rdrop ;
second  \ expect: 1
: group 7 8 2 n>r rp@ ? nr> . . . ;
group  \ expect: 2 2 8 7
: bail rdrop ;
: quoted [: 1 . bail 2 . ;] execute 3 . ;
quoted  \ expect: 1 3
: quits [: rdrop ;] execute 0 . ;
quits 4 .  \ expect: 4
: third-cell 7 >r 8 >r 9 >r 2 rpick . 2rdrop rdrop ;
third-cell  \ expect: 7
: down recursive rp@ drop dup if 1- [: down ;] execute then ;
3 down .  \ expect: 0
: jump execute-exit ;
: jumps ['] bail jump 1 . ;
jumps 2 .  \ expect: 2
