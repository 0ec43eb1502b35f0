\ Complex numbers, each as two floats with the imaginary part on top.

: complex' ( n -- bytes )  2* floats ;
: complex+ ( addr -- addr' )  1 complex' + ;
: z@ ( addr -- ) ( F: -- z )  dup f@ float+ f@ ;
: z! ( addr -- ) ( F: z -- )  dup float+ f! f! ;

: zdup ( F: z -- z z )  fover fover ;
: zdrop ( F: z -- )  fdrop fdrop ;
: zpick ( u -- ) ( F: -- z )  2* 1+ dup >r fpick r> fpick ;
: zover ( F: z1 z2 -- z1 z2 z1 )  1 zpick ;
: zswap ( F: z1 z2 -- z2 z1 )  { f: a f: b f: c f: d }  c d a b ;
: zrot ( F: z1 z2 z3 -- z2 z3 z1 )  { f: x f: y }  zswap x y zswap ;
: z-rot ( F: z1 z2 z3 -- z3 z1 z2 )  zrot zrot ;
: zdepth ( -- u )  fdepth 2/ ;

: real ( F: z -- r )  fdrop ;
: imag ( F: z -- r )  fnip ;
: re ( F: z -- z' )  real 0e ;
: im ( F: z -- z' )  imag 0e ;
: z0= ( -- flag ) ( F: z -- )  f0= f0= and ;

: z+ ( F: z1 z2 -- z1+z2 )  { f: a f: b f: c f: d }  a c f+  b d f+ ;
: z- ( F: z1 z2 -- z1-z2 )  { f: a f: b f: c f: d }  a c f-  b d f- ;
: zr- ( F: z1 z2 -- z2-z1 )  zswap z- ;
: x+ ( F: z r -- z+r )  frot f+ fswap ;
: x- ( F: z r -- z-r )  fnegate x+ ;
: z* ( F: z1 z2 -- z1*z2 )  { f: a f: b f: c f: d }  a c f* b d f* f-  a d f* b c f* f+ ;
: zscale ( F: z r -- z*r )  { f: x f: y f: r }  x r f*  y r f* ;
: zconj ( F: z -- z' )  fnegate ;
: znegate ( F: z -- -z )  fswap fnegate fswap fnegate ;
: z*i ( F: z -- z*i )  fnegate fswap ;
: z/i ( F: z -- z/i )  fswap fnegate ;
: z2* ( F: z -- z*2 )  2e zscale ;
: z2/ ( F: z -- z/2 )  0.5e zscale ;
: zsqabs ( F: z -- r )  f**2 fswap f**2 f+ ;
: |z| ( F: z -- r )  zsqabs fsqrt ;
: zabs ( F: z -- z' )  |z| 0e ;
: 1/z ( F: z -- 1/z )  zconj zdup zsqabs 1/f zscale ;
: z/ ( F: z1 z2 -- z1/z2 )  1/z z* ;

: >polar ( F: z -- radius angle )  { f: x f: y }  x y |z|  y x fatan2 ;
: polar> ( F: radius angle -- z )  { f: radius f: angle }  angle fcos angle fsin radius zscale ;
: zexp ( F: z -- z' )  fswap fexp fswap polar> ;
: zln ( F: z -- z' )  >polar fswap fln fswap ;
synonym pln zln
: z** ( F: z1 z2 -- z )  zswap zln z* zexp ;

\ The larger part is found first, and the other from it, so that nothing cancels.
: zsqrt ( F: z -- z' )
    zdup z0= if exit then
    { f: x f: y }  x y |z| x fabs f+ f2/ fsqrt { f: larger }
    x f0>= if  larger  y larger f/ f2/  else  y fabs larger f/ f2/  larger y f0< if fnegate then  then ;

: zsinh ( F: z -- z' )  zexp zdup 1/z z- z2/ ;
: zcosh ( F: z -- z' )  zexp zdup 1/z z+ z2/ ;
: ztanh ( F: z -- z' )  z2* zexp zdup 1e x- zswap 1e x+ z/ ;
: zsin ( F: z -- z' )  z*i zsinh z/i ;
: zcos ( F: z -- z' )  z*i zcosh ;
: ztan ( F: z -- z' )  z*i ztanh z/i ;

pi f2/ fconstant pi/2
: zasinh ( F: z -- z' )  zdup zdup z* 1e x+ zsqrt z+ zln ;
: zacosh ( F: z -- z' )  zdup 1e x- zsqrt zover 1e x+ zsqrt z* z+ zln ;
: zatanh ( F: z -- z' )  zdup 1e x+ zln zswap znegate 1e x+ zln z- z2/ ;
: zacoth ( F: z -- z' )  1/z zatanh ;
: zasin ( F: z -- z' )  z*i zasinh z/i ;
: zacos ( F: z -- z' )  pi/2 0e zswap zasin z- ;
: zatan ( F: z -- z' )  z*i zatanh z/i ;
: zacot ( F: z -- z' )  1/z zatan ;

\ Prints the parts that are not zero.
: z. ( F: z -- )
    { f: x f: y }
    x y z0= if ." 0 " exit then
    x f0<> if  x f.  y f0> if ." +" then  then
    y f0<> if y f. ." i " then ;

\ Prints the stack, top first.
: z.s ( -- )  zdepth 0 ?do i zpick z. loop ;
