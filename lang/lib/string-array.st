\ Arrays and stacks that grow. Each is a heap string whose text is a row of cells.

synonym $[]variable variable

\ The number of items in an array.
: $[]# ( array -- u )  $@len cell/ ;

\ The address of item n. The array grows to have it, and new items are zero.
: $[] ( n array -- addr )
    { n array }  n (max-n) cell/ u< 0= -9 and throw
    n 1+ cells 0 array ($reach)  array @ n 1+ th ;

\ Sets string n of an array.
: $[]! ( addr u n array -- )  $[] $! ;

\ Appends a text to string n of an array.
: $[]+! ( addr u n array -- )  $[] $+! ;

\ Adds a string at the end of an array.
: $+[]! ( addr u array -- )  dup $[]# swap $[]! ;

\ String n of an array, or two zeros if there is none.
: $[]@ ( n array -- addr u )  { n array }  n array $[]# u< if  array @ n 1+ th $@  else  0 0  then ;

\ Runs an execution token on each string of an array.
: $[]map ( i*x array xt -- j*x )  { array xt }  array $[]# 0 ?do  i array $[]@ xt execute  loop ;

\ Prints the strings of an array, one to a line.
: $[]. ( array -- )  dup $[]# 0 ?do  i over $[]@ type cr  loop drop ;

\ Frees an array and its strings.
: $[]free ( array -- )  dup $@ bounds ?do  i $free  cell +loop  $free ;

\ Reads a line of any length into a string, and gives false at the end of the file.
: ($read-line) ( fid var -- flag )
    { fid var }  0 var $!len
    begin
        256 var $+!len 256 fid read-line throw { len more }  len 256 - var $+!len drop
    len 256 < until  more var $@len or 0<> ;

\ Sets an array to the remaining lines of an open file.
: $[]slurp ( fid array -- )
    { fid array }  array $[]free
    begin  fid array $[]# array $[] ($read-line)  0= until
    array $[]# 1- dup array $[] $free  cells array $!len ;

\ Sets an array to the lines of the file with this name.
: $[]slurp-file ( addr u array -- )
    { array }  2dup r/o open-file swap { fid } (file-throw)
    fid array ['] $[]slurp catch  fid close-file drop  throw ;

\ Makes an empty stack. It grows as needed, whatever n is.
: stack ( n -- stack )  drop align here 0 , ;

\ Defines a word that gives a new stack.
: stack: ( n "name" -- )  drop variable ;

\ Pushes a cell on a stack.
: >stack ( x stack -- )  cell swap $+!len ! ;

: (nonempty) ( stack -- addr u )  $@ dup 0= -4 and throw ;

\ Pops a cell from a stack. Throws -4 if it is empty.
: stack> ( stack -- x )  { stack }  stack (nonempty) cell- tuck + @  swap stack $!len ;

: (insert-cell) ( x stack n -- )
    { stack n }  cell stack $+!len  stack @ n 1+ th  tuck - over dup cell+ rot move  ! ;

\ Puts a cell at the bottom of a stack.
: >back ( x stack -- )  0 (insert-cell) ;

\ Takes the cell at the bottom of a stack. Throws -4 if it is empty.
: back> ( stack -- x )  dup (nonempty) drop @  swap 0 cell $del ;

\ The cells of a stack, with its top on top.
: get-stack ( stack -- x1 .. xn n )  { stack }  stack $@ bounds ?do  i @  cell +loop  stack $[]# ;

\ Replaces the cells of a stack.
: set-stack ( x1 .. xn n stack -- )  { n stack }  n cells stack $!len  n 0 ?do  stack @ n i - th!  loop ;

\ Removes every x from a stack.
: -stack ( x stack -- )
    { x stack }  0 stack $[]# -do  stack @ i th@ x = if  stack i 1- cells cell $del  then  1 -loop ;

\ Puts x1 under every x2 in a stack.
: +after ( x1 x2 stack -- )
    { x1 x2 stack }
    0 stack $[]# -do
        stack @ i th@ x2 = if  x1 stack i 1- (insert-cell)  then
    1 -loop ;
