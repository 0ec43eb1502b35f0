\ The top layer of a spectrometer's firmware: the part that its user edits.

host: tune ( nm -- )
host: counts ( -- n )

variable lines-found

: measure ( nm -- n )  tune counts ;

: peak? ( nm -- flag )
  dup measure { nm level }
  nm 1- measure level <  nm 1+ measure level <  and ;

\ Prints each spectral line that is brighter than the threshold.
: scan { threshold -- }
  700 401 do
    i peak?  i measure threshold >  and if
      ." line at " i . ." nm: " i measure . ." counts" cr
      1 lines-found +!
    then
  loop ;

\ A host word may throw, and the program may catch it.
: overshoot ( -- )
  900 ['] tune catch if drop ." the motor refused" cr then ;

\ Two mistakes that the firmware survives. The first aims at the start of the chip's RAM.
: scribble ( -- )  0 $20000000 ! ;
: hang ( -- )  begin again ;

: report ( -- )  lines-found ? ." lines found" cr ;

export scan  export overshoot  export scribble  export hang  export report
