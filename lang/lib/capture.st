\ Catching output in strings. What `outfile-execute` sends to another file meanwhile still goes there.

\ The string variable that takes the output, and the file that this would have gone to.
variable (captor)

variable (captured-file)

: (captured?) ( -- flag )  (captor) @ 0<>  outfile-id (captured-file) @ = and ;

: (capture-type) ( addr u -- )  (captured?) if (captor) @ $+! else (type) then ;

: (capture-emit) ( char -- )  (captured?) if (captor) @ c$+! else (emit) then ;

\ Runs an execution token with `emit` and `type` appending to a heap string.
: $exec ( i*x xt var -- j*x )
    (captor) !@  outfile-id (captured-file) !@  action-of type  action-of emit { outer file typer emitter }
    ['] (capture-type) is type  ['] (capture-emit) is emit
    catch
    typer is type  emitter is emit  outer (captor) !  file (captured-file) !  throw ;

\ Gives what an execution token prints, in the form that a string variable holds.
: (captured) ( i*x xt -- j*x block )
    cell allocate throw { var }  var $init
    var ['] $exec catch  dup if var $free then  var @ swap  var free throw  throw ;

\ Runs an execution token, and gives what it prints in a new block on the heap.
: >string-execute ( i*x xt -- j*x addr u )  (captured) dup @ { block u }  block cell+ block u move  block u ;

variable (temporaries)

variable (next-temporary)

\ Like `>string-execute`, but the library frees the text, 16 uses later.
: $tmp ( i*x xt -- j*x addr u )
    (captured)  1 (next-temporary) +!@ 15 and (temporaries) $[]  dup $free tuck ! $@ ;
