\ The String word set, and other words for strings of bytes.

\ The text of a counted string.
: count ( c-addr -- addr u )  dup 1+ swap c@ ;

\ Reads a byte, and steps past it.
: c@+ ( addr -- addr' char )  count ;

\ Drops n bytes from the start of a string.
: /string ( addr u n -- addr' u' )  tuck - -rot + swap ;

\ Like `/string`, but drops no fewer than none and no more than all.
: safe/string ( addr u n -- addr' u' )  0 max over umin /string ;

\ Sets u bytes to spaces.
: blank ( addr u -- )  bl fill ;

\ Drops the spaces from the end of a string.
: -trailing ( addr u -- addr u' )
    begin dup while  2dup + 1- c@ bl = while  1-  repeat then ;

\ Drops bytes from the start of a string until one is char.
: scan ( addr u char -- addr' u' )
    { char }  begin dup while  over c@ char <> while  1 /string  repeat then ;

\ Drops bytes from the start of a string while they are char.
: skip ( addr u char -- addr' u' )
    { char }  begin dup while  over c@ char = while  1 /string  repeat then ;

\ Drops bytes from the end of a string until the last is char.
: scan-back ( addr u char -- addr u' )
    { char }  begin dup while  2dup + 1- c@ char <> while  1-  repeat then ;

\ Looks for the second string in the first. Gives the rest of the first from there and true, or all of it and false.
: search ( addr1 u1 addr2 u2 -- addr3 u3 flag )
    { text size key len }
    len 0= if text size true exit then
    len size u<= if
        key c@  key len + 1- c@ { first last }
        text size + len - 1+ text do
            i c@ first = if  i len + 1- c@ last = if  i len key len str= if
                i text size + i - true unloop exit
            then then then
        loop
    then text size false ;

\ True if two strings are equal.
: str= ( addr1 u1 addr2 u2 -- flag )  third over = if compare 0= else 2drop 2drop false then ;

\ True if the first string sorts before the second.
: str< ( addr1 u1 addr2 u2 -- flag )  compare 0< ;

\ True if the first string starts with the second.
: string-prefix? ( addr1 u1 addr2 u2 -- flag )  rot over umin -rot str= ;

\ True if the first string ends with the second.
: string-suffix? ( addr1 u1 addr2 u2 -- flag )  2swap dup fourth - 0 max /string str= ;

\ The capital of an ASCII letter; any other character stays.
: toupper ( char -- char' )  dup 'a' - 26 u< bl and - ;

\ Like `compare`, but blind to the case of ASCII letters.
: capscompare ( addr1 u1 addr2 u2 -- n )
    { a a-len b b-len }
    a-len b-len umin 0 ?do
        a i + c@ toupper b i + c@ toupper - dup if sgn unloop exit then drop
    loop a-len b-len - sgn ;

\ Like `string-prefix?`, but blind to the case of ASCII letters.
: capsstring-prefix? ( addr1 u1 addr2 u2 -- flag )  rot over umin -rot capscompare 0= ;

\ Like `search`, but blind to the case of ASCII letters.
: capssearch ( addr1 u1 addr2 u2 -- addr3 u3 flag )
    { d: text d: key }
    text begin  2dup key capsstring-prefix? if true exit then  dup while  1 /string  repeat  2drop text false ;

\ The parts of a text before and after the first char in it.
: $split ( addr u char -- addr1 u1 addr2 u2 )
    >r 2dup r> scan  2tuck nip - 2swap  dup if 1 /string then ;

\ True if `$split` did not find its char.
: nosplit? ( addr1 u1 addr2 u2 -- addr1 u1 addr2 u2 flag )  2over + third = ;

\ Removes count bytes from the start of a buffer, and fills its end with spaces.
: delete ( buffer size count -- )
    over min { buffer size count }
    buffer count + buffer size count - move  buffer size + count - count blank ;

\ Puts a string at the start of a buffer, and pushes what was there towards its end.
: insert ( addr u buffer size -- )
    rot over min { addr buffer size len }
    buffer buffer len + size len - move  addr buffer len move ;

\ Stores a string as a counted string.
: place ( addr u c-addr -- )  2dup 2>r 1+ swap move 2r> c! ;

\ Appends a string to a counted string.
: +place ( addr u c-addr -- )  2dup 2>r count + swap move 2r> tuck c@ + swap c! ;

\ The text of a string that ends with a zero byte.
: cstring>sstring ( addr -- addr u )  dup begin dup c@ while 1+ repeat over - ;

\ Copies a string to the heap.
: save-mem ( addr u -- addr' u )  dup allocate throw swap 2dup 2>r move 2r> ;

\ Copies a string to data space.
: save-mem-dict ( addr u -- addr' u )  here over 2swap mem, ;

\ Makes a block on the heap longer by u bytes. Gives the address of the new part, and the whole block.
: extend-mem ( addr1 u1 u -- addr addr2 u2 )  over + rot over resize throw  rot over + -rot swap ;

\ Appends the second string to the first, which is on the heap and may move.
: append ( addr1 u1 addr2 u2 -- addr u )  { text len }  len extend-mem rot text swap len move ;

\ Joins two strings in a new block on the heap.
: s+ ( addr1 u1 addr2 u2 -- addr u )  2swap save-mem 2swap append ;

\ The part of a path after its last slash.
: basename ( addr u -- addr' u' )  2dup dirname nip /string ;

\ The part of a path up to and with its last slash.
: dirname ( addr u -- addr u' )  '/' scan-back ;
