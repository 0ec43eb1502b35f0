\ Named substitutions in text.

\ A list on the heap. A node holds a link, a name and a text, each string as a pair of cells.
variable (substitutions)

: (substitution-name) ( node -- addr )  cell+ ;

: (substitution-text) ( node -- addr )  3 cells + ;

: (substitution) ( addr u -- node | 0 )
    { name len }
    (substitutions) begin  @ dup while  dup (substitution-name) 2@ name len capscompare while  repeat then ;

: (new-substitution) ( addr u -- node )
    5 cells allocate throw { node }
    save-mem node (substitution-name) 2!  0 0 node (substitution-text) 2!
    (substitutions) @ node !  node (substitutions) !  node ;

\ Makes the first string the text that `substitute` puts for the name in the second.
: replaces ( addr1 u1 addr2 u2 -- )
    2dup '%' scan nip if -79 throw then
    2dup (substitution) dup if nip nip else drop (new-substitution) then
    (substitution-text) >r  save-mem  r@ 2@ drop free throw  r> 2! ;

\ Takes one piece from the start of a text that is not empty: gives the rest, what to put for the piece, and
\ 1 if that is a substitution or else 0.
: (next-piece) ( addr u -- addr' u' addr2 u2 n )
    { text len }
    text c@ '%' <> if  text len '%' scan  text len third -  0 exit  then
    text len 1 /string '%' scan dup 0= if  text len 0 exit  then
    1 /string  over text - { used }
    used 2 = if  text 1 0 exit  then
    text 1+ used 2 - (substitution) dup if  (substitution-text) 2@ 1  else  drop text used 0  then ;

\ Copies a text to a buffer, with `%name%` replaced as `replaces` said and `%%` by `%`. Gives the result and the
\ number of replacements, or -78 if the buffer is too small or overlaps the text.
: substitute ( addr1 u1 addr2 u2 -- addr2 u3 n )
    0 0 { buffer room used count }
    2dup buffer rot - u>  third buffer - room u< or  over 0<> and if  2drop buffer 0 -78 exit  then
    begin dup while
        (next-piece) count + to count
        dup room used - u> if  2drop 2drop buffer used -78 exit  then
        tuck buffer used + swap move  used + to used
    repeat 2drop buffer used count ;

\ Copies a text to a buffer with each `%` doubled, so that `substitute` gives the text back.
: unescape ( addr1 u1 addr2 -- addr2 u2 )
    dup 2swap bounds ?do
        i c@ '%' = if '%' over c! 1+ then  i c@ over c! 1+
    loop over - ;

\ Like `substitute`, but prints the result.
: .substitute ( addr u -- n )  0 >r begin dup while  (next-piece) r> + >r type  repeat 2drop r> ;

\ Like `substitute`, but gives the result in a new block on the heap.
: $substitute ( addr1 u1 -- addr2 u2 n )
    0 0 0 { d: result count }
    begin dup while  (next-piece) count + to count  result 2swap append to result  repeat 2drop  result count ;

variable (unescaped)

\ Like `unescape`, but gives the result in a buffer that the next use overwrites.
: $unescape ( addr1 u1 -- addr2 u2 )
    save-mem  dup 2* (unescaped) $!len  over swap (unescaped) $@ drop unescape  rot free throw ;
