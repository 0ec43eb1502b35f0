\ A float simulation: a comet goes once round the sun, by the leapfrog method. Its energy should stay the same,
\ and it should come back to where it started. Lengths are in astronomical units, and time is in years.

4e pi f* pi f* fconstant gravity
20000 constant steps

fvariable x   fvariable y
fvariable vx  fvariable vy

: f+! ( addr -- ) ( F: r -- )  dup f@ f+ f! ;

: distance ( F: -- r )  x f@ f**2 y f@ f**2 f+ fsqrt ;

: energy ( F: -- r )  vx f@ f**2 vy f@ f**2 f+ f2/  gravity distance f/ f- ;

\ Kepler's third law, with the size of the orbit taken from the energy.
: period ( F: -- years )  gravity energy -2e f* f/ 1.5e f** ;

: drift ( F: dt -- )  { f: dt }  vx f@ dt f* x f+!  vy f@ dt f* y f+! ;

: kick ( F: dt -- )
    gravity f* distance fdup f**2 f* f/ fnegate { f: pull }
    x f@ pull f* vx f+!  y f@ pull f* vy f+! ;

: advance ( F: dt -- )  fdup f2/ kick  fdup drift  f2/ kick ;

: .column ( F: r -- )  10 3 0 f.rdp ;

: .state ( F: years -- )  .column  x f@ .column  distance .column  energy .column cr ;

: orbit ( -- )
    period steps s>f f/ { f: dt }
    ."      years         x  distance    energy" cr
    steps 1+ 0 do
        i steps 4 / mod 0= if dt i fm* .state then
        dt advance
    loop ;

0.5e x f!  0e y f!  0e vx f!  11.5e vy f!
orbit

\ expect: years         x  distance    energy
\ expect: 0.000     0.500     0.500   -12.832
\ expect: 0.477    -1.867     2.097   -12.832
\ expect: 0.954    -2.577     2.577   -12.832
\ expect: 1.431    -1.867     2.097   -12.832
\ expect: 1.908     0.500     0.500   -12.832
