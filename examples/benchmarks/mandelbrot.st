\ The Mandelbrot set: arithmetic and shuffles on the float stack.
\ held out

400 constant size
200 constant limit
fvariable cx  fvariable cy

: escaped? ( -- flag ) ( F: x y -- x y )  fover fdup f* fover fdup f* f+ 4e f> ;

: iterate ( F: x y -- x' y' )
  fover fdup f* fover fdup f* f- cx f@ f+
  frot frot f* 2e f* cy f@ f+ ;

: iterations ( -- n )
  0e 0e 0 begin  dup limit < escaped? 0= and  while  iterate 1+  repeat  fdrop fdrop ;

: coordinate ( n -- ) ( F: -- r )  s>d d>f 0.00625e f* ;

: main ( -- )
  0 size 0 do
    i coordinate 1.25e f- cy f!
    size 0 do  i coordinate 2e f- cx f!  iterations +  loop
  loop . ;

main  \ expect: 8618637
