\ Numerical methods on the float stack.

: show ( r -- )  1e6 f* fround f>d d. ;
: float ( n -- r )  s>d d>f ;
: bell ( r -- r' )  fdup f* 1e f+ 4e fswap f/ ;
: integral ( n -- r )  0e dup 0 do i float 0.5e f+ dup float f/ bell f+ loop float f/ ;
: newton ( r -- root )
  fdup begin fover fover f/ fover f+ f2/  fswap fover f- fabs 1e-12 f< until fswap fdrop ;
: series ( r -- exp )  1e 1e 25 1 do frot fdup frot f* i float f/ frot fover f+ fswap loop fdrop fswap fdrop ;
: cubic ( r -- r' )  fdup fdup fdup f* f* fswap 2e f* f- 5e f- ;
: bisect ( low high -- root )
  40 0 do fover fover f+ 0.5e f* fdup cubic 0e f> if fswap fdrop else frot fdrop fswap then loop fdrop ;
: logistic ( r n -- r' )  0 do 1e fover f- f* 2.9e f* loop ;
: alternating ( n -- r )  0e 1e 0 do fdup i 2* 1+ float f/ frot f+ fswap fnegate loop fdrop ;

: main ( -- )
  500 integral show  0e 60 1 do i float newton f+ loop show  0e 20 0 do i float 10e f/ series f+ loop show
  8 0 do 2e 3e bisect fdrop loop 2e 3e bisect show  0.2e 500 logistic show  500 alternating show ;

main  \ expect: 3141593 305763177 60749266 2094551 655172 784898
