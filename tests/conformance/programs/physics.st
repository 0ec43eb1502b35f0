\ Simulations and statistics, with float variables, locals and arrays.

: show ( r -- )  1e4 f* fround f>d d. ;

fvariable height  fvariable speed
0.01e fconstant tick
: bounce ( n -- )
  10e height f!  0e speed f!
  0 do
    speed f@ 9.81e tick f* f- speed f!  height f@ speed f@ tick f* f+ height f!
    height f@ f0< if height f@ fnegate height f!  speed f@ -0.9e f* speed f! then
  loop ;

: lorenz { f: x f: y f: z n -- r }
  n 0 do
    y x f- 10e f*  x 28e z f- f* y f-  x y f* z 2.5e f* f-  { f: dx f: dy f: dz }
    x dx tick f* f+ to x  y dy tick f* f+ to y  z dz tick f* f+ to z
  loop  x x f* y y f* f+ z z f* f+ fsqrt ;

100 constant size
falign here size floats allot constant samples
: sample ( i -- addr )  floats samples + ;
: measure ( -- )  size 0 do i s>d d>f 7e f/ fsin i sample f! loop ;
: mean ( -- r )  0e size 0 do i sample f@ f+ loop 100e f/ ;
: spread ( -- r )  mean { f: m }  0e size 0 do i sample f@ m f- fdup f* f+ loop ;
: smooth ( -- )  size 1- 1 do i 1- sample f@ i 1+ sample f@ f+ 2e f/ i sample f! loop ;
: above { f: limit -- n }  0 samples size floats bounds do i f@ limit f> if 1+ then 1 floats +loop ;

: main ( -- )
  600 bounce height f@ show  1e 1e 1e 400 lorenz show
  measure 4 0 do smooth spread show 0.5e above . loop ;

main  \ expect: 32978 184493 475684 38 457735 38 440601 37 424225 36
