\ A compiler for infix arithmetic, as a macro. `formula` reads the rest of its line when a word is defined and
\ compiles ordinary Forth, so nothing of the parser is left when the program runs.

\ The next character of the line that is not a space, or 0 at its end.
: peek ( -- char )
    begin  >in @ source nip < while
        source drop >in @ + c@  dup bl > if exit then
        drop 1 >in +!
    repeat 0 ;

: accept? ( char -- flag )  peek = dup if 1 >in +! then ;

: word-character? ( char -- flag )  toupper  dup 'A' 'Z' 1+ within  swap '0' '9' 1+ within or ;

: token ( -- addr u )
    peek drop  source >in @ /string over swap
    begin dup while over c@ word-character? while 1 /string repeat then
    drop over -  dup 0= abort" a number or a name is missing"  dup >in +! ;

defer expression

\ Numbers and names are left to Forth itself, which also knows the locals.
: factor ( -- )
    '-' accept? if recurse postpone negate exit then
    '(' accept? if  expression  ')' accept? 0= abort" a bracket is not closed"  exit then
    token evaluate ;

: term ( -- )
    factor
    begin
        '*' accept? if factor postpone * true else
        '/' accept? if factor postpone / true else false then then
    0= until ;

:noname ( -- )
    term
    begin
        '+' accept? if term postpone + true else
        '-' accept? if term postpone - true else false then then
    0= until ; is expression

: formula ( "expression" -- )  expression ; immediate

: discriminant { a b c -- n }
    formula b*b - 4*a*c
;

: fahrenheit { celsius -- n }
    formula (celsius + 40) * 9 / 5 - 40
;

2 7 3 discriminant . cr  \ expect: 25
100 fahrenheit . -40 fahrenheit . cr  \ expect: 212 -40
