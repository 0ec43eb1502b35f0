\ Looking at stacks and memory.

9 value (depth-shown)

\ Holds the most items that `.s` and `f.s` print; 9 at the start.
: maxdepth-.s ( -- addr )  ['] (depth-shown) >body ;

: (.depth) ( n -- shown )  '<' emit dup 0 .r '>' emit space  (depth-shown) min ;

\ Prints the depth of the stack and its top cells, deepest first.
: .s ( -- )  depth (.depth) 0 swap -do  i 1- pick .  1 -loop ;

synonym ... .s

\ Prints the depth of the float stack and its top floats, deepest first.
: f.s ( -- )  fdepth (.depth) 0 swap -do  i 1- fpick 16 5 11 f.rdp space  1 -loop ;

: (.byte) ( char -- )  dup 4 rshift (digit) emit  15 and (digit) emit  space ;

: (dump-line) ( addr u -- )
    { addr u }
    addr 16 (unsigned) 8 (numeral-right) ." : "
    16 0 do
        i u < if addr i + c@ (.byte) else 3 spaces then
        i 7 = if ." - " else i 3 and 3 = if space then then
    loop
    addr u bounds do  i c@ dup bl #del within 0= if drop '.' then emit  loop ;

\ Prints u bytes in hexadecimal and as text, 16 to a line.
: dump ( addr u -- )
    cr begin dup while  2dup 16 umin dup >r (dump-line) cr  r> /string  repeat 2drop ;

: (.place) ( addr u line -- )  cr -rot type ':' emit 0 dec.r ':' emit .s cr ;

: (trace) ( addr u line -- )  ['] (.place) stderr outfile-execute ;

\ Prints the place in the source and the stack to standard error.
: ~~ ( -- )
    sourcefilename sourceline#
    state @ if  -rot postpone sliteral postpone literal postpone (trace)  else  (trace)  then ; immediate
