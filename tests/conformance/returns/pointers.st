\ The pointers of the three stacks.
: reads 5 >r 6 >r rp@ @ . rp@ cell+ @ . rdrop rdrop ;
reads  \ expect: 6 5
: writes 5 >r 7 rp@ ! r> . ;
writes  \ expect: 7
: loop-frame 9 7 do rp@ 2@ . . loop ;
loop-frame  \ expect: 7 9 8 9
: height rp0 @ rp@ - ;
: taller height 1 >r height rdrop swap - . ;
taller  \ expect: 8
: strides 0 10 do rp@ ? -4 +loop ;
strides  \ expect: 10 6 2

variable mark
: innermost mark @ rp! ;
: middle innermost ." no " ;
: outermost rp@ mark ! middle ." no " ;
outermost ." back "  \ expect: back

variable handler
: my-catch sp@ >r handler @ >r rp@ handler ! execute r> handler ! rdrop 0 ;
: my-throw handler @ rp! r> handler ! r> swap >r sp! drop r> ;
: fails 1 2 9 my-throw 3 ;
: dives dup 0= if fails then 1- recurse 0 . ;
: tries ['] fails my-catch . ['] noop my-catch . 500 ['] dives my-catch . drop ;
tries depth .  \ expect: 9 0 9 0

: fpush r> rp@ float - rp! rp@ f! >r ;
: fpop r> rp@ f@ rp@ float+ rp! >r ;
: floats-aside 2.5e fpush 1e fpop f+ f. ;
floats-aside  \ expect: 3.5

1e 2e fp@ dup f@ f. dup float+ f@ f. 3e 4e fp! fdepth . f. f.  \ expect: 2. 1. 2 2. 1.
1e fp0 @ fp@ - . fp0 @ fp! fdepth .  \ expect: 8 0

: deep 1000 0 do i loop  sp@ 900 cells + @ .  sp0 @ sp! depth . ;
deep  \ expect: 99 0
