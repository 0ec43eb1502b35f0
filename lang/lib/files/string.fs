\ Strings on the heap that grow and shrink. A string variable holds 0, or the address of a length and a text.

\ Removes count bytes from the start of a buffer, and fills its end with spaces.
: delete ( buffer size count -- )
    over min { buffer size count }
    buffer count + buffer size count - move  buffer size + count - count blank ;

\ Puts a string at the start of a buffer, and pushes what was there towards its end.
: insert ( addr u buffer size -- )
    rot over min { addr buffer size len }
    buffer buffer len + size len - move  addr buffer len move ;

\ The bytes to allocate for a text of n bytes.
: $padding ( n -- n' )  6 cells + -4 cells and ;

\ The length of a string.
: $@len ( var -- u )  @ dup if @ then ;

\ The text of a string.
: $@ ( var -- addr u )  dup @ cell+ swap $@len ;

\ Changes the length of a string.
: $!len ( u var -- )  2dup @ swap $padding resize throw over !  @ ! ;

\ Frees a string.
: $off ( var -- )  dup @ free throw  off ;

\ Sets a string. The text may be part of the old one.
: $! ( addr u var -- )
    over $padding allocate throw { addr len var block }
    len block !  addr block cell+ len move  var $off  block var ! ;

\ Removes u bytes at an offset.
: $del ( var offset u -- )
    { var offset len }
    var $@ offset /string len over min to len  len delete  var $@len len - var $!len ;

\ Inserts a text at an offset.
: $ins ( addr u var offset -- )
    { var offset }  dup var $@len + var $!len  var $@ offset /string insert ;

\ Appends a text.
: $+! ( addr u var -- )  dup $@len $ins ;

\ The parts of a text before and after the first char in it.
: $split ( addr u char -- addr1 u1 addr2 u2 )
    >r 2dup r> scan  2tuck nip - 2swap  dup if 1 /string then ;

\ Runs a token on each part of a string between chars.
: $iter ( i*x var char xt -- j*x )
    { char xt }  $@ begin dup while  char $split 2>r xt execute 2r>  repeat 2drop ;
