\ Strings on the heap that grow and shrink. A string variable, `var`, holds 0 or the address of a length and a text.

\ The bytes to allocate for a text of n bytes. They double as it grows, so that appending takes constant time.
: $padding ( n -- n' )  2 cells + 4 cells umax >pow2 ;

synonym $variable variable

\ The length of a string.
: $@len ( var -- u )  @ dup if @ then ;

\ The text of a string, or two zeros if the variable holds none.
: $@ ( var -- addr u )  @ dup if  dup cell+ swap @  else  dup  then ;

\ Prints a string.
: $. ( var -- )  $@ type ;

\ True if a string has a block that suits a text of u bytes: the two sizes have the same highest bit.
: ($fits?) ( u var -- flag )
    @ dup if  @ 2 cells + 1- 4 cells 1- or  swap 2 cells + 1- 4 cells 1- or  2dup xor -rot and u<  else  nip  then ;

\ Changes the length of a string.
: $!len ( u var -- )
    { u var }
    u var ($fits?) 0= if  var @  u $padding u umax  resize throw var !  then  u var @ ! ;

\ Makes a string longer by u bytes, and gives the address of the first of them.
: $+!len ( u var -- addr )  { u var }  var $@len  dup u + var $!len  var @ cell+ + ;

\ Frees a string.
: $free ( var -- )  0 swap !@ ?dup if free throw then ;

synonym $off $free

\ Makes a variable hold an empty string, without freeing what it held.
: $init ( var -- )  dup off  0 swap $!len ;

\ Sets a string. The text may be part of the old one.
: $! ( addr u var -- )
    { text u var }
    u var ($fits?) if  text var @ cell+ u move  u var @ ! exit  then
    u $padding u umax allocate throw { block }
    u block !  text block cell+ u move  var $free  block var ! ;

\ Appends a text, which may be part of the string.
: $+! ( addr u var -- )
    { text u var }
    var $@ text rot - tuck u> { offset inside }
    u var $+!len  inside if var @ cell+ offset + else text then  swap u move ;

\ Appends a byte.
: c$+! ( char var -- )  1 swap $+!len c! ;

\ Inserts a text at an offset.
: $ins ( addr u var offset -- )  { var offset }  dup var $+!len drop  var $@ offset safe/string insert ;

\ Removes at most u bytes at an offset.
: $del ( var offset u -- )
    { var offset u }
    var $@ offset safe/string  dup u umin { gone }  gone delete  var $@len gone - var $!len ;

\ Lengthens a string to at least u bytes, by appending a byte.
: ($reach) ( u char var -- )  { u char var }  u var $@len u> if  u var $@len - dup var $+!len swap char fill  then ;

\ Writes a text over a string at an offset. A gap before it is filled with spaces.
: $over ( addr u var offset -- )
    { text u var offset }  offset u + bl var ($reach)  text var @ cell+ offset + u move ;

\ Runs an execution token on each part of a string between chars.
: $iter ( i*x var char xt -- j*x )
    { char xt }  $@ begin dup while  char $split 2>r xt execute 2r>  repeat 2drop ;

\ Appends the rest of an open file.
: $+slurp ( fid var -- )  >r slurp-fid over swap r> $+! free throw ;

\ Sets a string to the rest of an open file.
: $slurp ( fid var -- )  dup $free $+slurp ;

\ Appends the file with this name.
: $+slurp-file ( addr u var -- )  >r slurp-file over swap r> $+! free throw ;

\ Sets a string to the file with this name.
: $slurp-file ( addr u var -- )  >r slurp-file over swap r> $! free throw ;

\ Frees the block whose address and length are in a `2variable`, and stores two zeros there.
: free-mem-var ( addr -- )  dup 2@ drop ?dup if free throw then  0 0 rot 2! ;

\ The type of a buffer that only grows. `2@` gives its address and length.
: buffer% ( -- align size )  cell 3 cells ;

\ Makes a new buffer empty.
: init-buffer ( buffer -- )  3 cells erase ;

\ Sets the length of a buffer, which may move it.
: adjust-buffer ( u buffer -- )
    { u buffer }
    u buffer 2 th@ > if  buffer 1 th@ u resize throw buffer 1 th!  u buffer 2 th!  then  u buffer ! ;
