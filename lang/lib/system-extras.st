\ More of gforth's words for the clock, folders and throws.

\ Nanoseconds since the start of 1970, to the microsecond.
: ntime ( -- ud )  utime drop 1000 um* ;

\ Waits for at least ud nanoseconds.
: ns ( ud -- )  999999 m+ 1000000 ud/mod drop nip ms ;

\ Makes a directory, and those above it that are missing.
: mkdir-parents ( addr u mode -- ior )
    { addr u mode }
    u 1 +do  addr i + c@ '/' = if  addr i mode =mkdir drop  then  loop  addr u mode =mkdir ;

synonym fast-throw throw

synonym catch-nobt catch

\ Throws -21, with a message that the code is not finished.
: !!fixme!! ( -- )  s" this code is marked as unfinished" -21 (explain)  -21 throw ;

: (warn) ( flag addr u -- )
    rot 0= if 2drop exit then
    s" warning: " stderr write-file drop  stderr write-line drop ;

\ Compiles code that takes a flag and, if it is true, prints the text up to `"` on standard error.
: warning" ( "text<quote>" -- )  '"' parse slit, postpone (warn) ; immediate compile-only
