\ Five bodies under gravity: floats in records, and a square root.

0
  dup constant x    float+  dup constant y    float+  dup constant z   float+
  dup constant vx   float+  dup constant vy   float+  dup constant vz  float+
  dup constant mass float+
constant /body

5 constant #bodies
0.01e fconstant dt
falign here #bodies /body * allot constant bodies
fvariable dx  fvariable dy  fvariable dz

: body ( n -- body )  /body * bodies + ;
: f+! ( addr -- ) ( F: r -- )  dup f@ f+ f! ;
: square ( F: r -- r*r )  fdup f* ;
: n>f ( n -- ) ( F: -- r )  s>d d>f ;

: set-up ( -- )
  bodies #bodies /body * erase
  #bodies 0 do
    i 3 * n>f i body x + f!
    i n>f 0.25e f* i body z + f!
    i if 40e i 3 * n>f f/ fsqrt i body vy + f!  i n>f 0.001e f* else 40e then
    i body mass + f!
  loop ;

: apart ( a b offset -- ) ( F: -- r )  tuck + -rot + f@ f@ f- ;

: distance-squared ( a b -- ) ( F: -- r )
  2dup x apart fdup dx f! square
  2dup y apart fdup dy f! square f+
       z apart fdup dz f! square f+ ;

: accelerate ( body -- ) ( F: factor -- )
  fdup dx f@ f* dup vx + f+!
  fdup dy f@ f* dup vy + f+!
       dz f@ f*     vz + f+! ;

: attract ( a b -- )
  2dup distance-squared  fdup fsqrt f*  dt fswap f/
  fdup dup mass + f@ f* fnegate over accelerate
  swap mass + f@ f* accelerate ;

: drift ( body -- )
  dup vx + f@ dt f* dup x + f+!
  dup vy + f@ dt f* dup y + f+!
  dup vz + f@ dt f*     z + f+! ;

: advance ( -- )
  #bodies 0 do  #bodies i 1+ ?do  j body i body attract  loop  loop
  #bodies 0 do  i body drift  loop ;

: .position ( body -- )  3 0 do  dup f@ 1e6 f* f>d d.  float+  loop drop ;

: main ( -- )  set-up  150000 0 do advance loop  1 body .position  4 body .position ;

main  \ expect: -2711014 -508799 -225917 11738052 -1685298 978171
