\ Quicksort that takes its order as an execution token.

variable seed
: random ( -- u )  seed @ 6364136223846793005 * 1442695040888963407 + dup seed !  33 rshift ;

200000 constant #items
create items #items cells allot
variable order

: precedes? ( a b -- flag )  order @ execute ;
: exchange ( addr1 addr2 -- )  dup @ >r  over @ swap !  r> swap ! ;
: middle ( left right -- addr )  over - 2/ 1 cells negate and + ;

: partition ( left right -- left right' left' right )
  2dup middle @ >r  2dup begin
    swap begin  dup @ r@ precedes?  while  cell+  repeat
    swap begin  r@ over @ precedes?  while  1 cells -  repeat
    2dup <= if  2dup exchange  >r cell+ r> 1 cells -  then
  2dup > until  r> drop  swap rot ;

: quicksort ( left right -- )
  2dup < if partition recurse recurse else 2drop then ;

: sort ( xt -- )  order !  items dup #items 1- cells + quicksort ;
: shuffle ( -- )  #items 0 do  random items i cells + !  loop ;
: digest ( -- x )  0 #items 0 do  31 * items i cells + @ +  loop ;

: by-low-bits ( a b -- flag )  65535 and swap 65535 and > ;

: main ( -- )
  shuffle ['] < sort digest .
  shuffle ['] > sort digest .
  shuffle ['] by-low-bits sort digest . ;

main  \ expect: 1694178247539785006 -3855408668715973053 -6912934169461324421
