\ Words for a C program: `ttc build --thread=subroutine --emit=obj numbers.st` writes numbers.o and numbers.h.

: gcd ( a b -- n )  begin dup while tuck mod repeat drop abs ;
: divide ( a b -- remainder quotient )  /mod ;
: hypotenuse ( F: x y -- r )  fdup f* fswap fdup f* f+ fsqrt ;
: digits ( u -- d1 ... dn )  begin 10 /mod dup 0= until drop ;

256 buffer: text
: shout ( u -- )  text swap bounds ?do  i c@ toupper i c!  loop ;

export gcd  export divide  export hypotenuse  export digits  export text  export shout
