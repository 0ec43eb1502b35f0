\ Each kind of defining word aligns `here` with blanks.

variable after
: odd ( -- )  align 1 c,  here after ! ;
: .padding ( -- )  after @ c@ . ;

odd 0 constant a  .padding  \ expect: 32
odd create b  .padding  \ expect: 32
odd variable c  .padding  \ expect: 32
odd : d ;  .padding  \ expect: 32
odd :noname ; drop  .padding  \ expect: 32
odd ' dup alias f  .padding  \ expect: 32
