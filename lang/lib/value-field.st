\ Fields that act like values, and other words that `to` can set. Each use of a field takes the structure's address.

\ Throws -21. In a table of `to-table:` it marks an operation that the words do not have.
: n/a ( -- )  -21 throw ;

: (table-entry) ( default "name" -- )  >in @ parse-name nip if  >in ! drop '  else  drop  then , ;

\ Defines a table of the words, each taking an address, that do `to`, `+to`, `action-of`, `is` and `addr`. They
\ follow on the line, and the last ones may be left out.
: to-table: ( "name" "words" -- )  create  4 0 do ['] n/a (table-entry) loop  ['] noop (table-entry) ;

\ Defines a class for `set-to` from a table, and an execution token that turns that of a word into its address.
: to-class: ( xt table "name" -- )  create swap , , ;

: (offset,) ( offset xt -- )  swap lit, postpone + compile, ;

\ A field's class has the offset built in. `locate` goes from the field's address to that of the item.
: (field-class) ( offset locate to +to action-of is -- xt )
    align here { offset locate store add get set table }  store , add , get , set , ['] noop ,
    :noname postpone drop offset locate (offset,) postpone ;  table noname to-class: latestxt ;

: (value-field) ( offset size locate fetch to +to action-of is "name" -- offset' )
    { offset size locate fetch store add get set }
    :  offset locate (offset,) fetch compile,  postpone ;  latestnt
    offset locate store add get set (field-class)  swap make-latest set-to  offset size + ;

: (plain-field) ( offset size fetch to +to "name" -- offset' )
    { size fetch store add }  size cell min naligned size ['] noop fetch store add ['] n/a dup (value-field) ;

: (c+!) ( n addr -- )  tuck c@ + swap c! ;

: (w+!) ( n addr -- )  tuck w@ + swap w! ;

: (l+!) ( n addr -- )  tuck l@ + swap l! ;

: (d+!) ( d addr -- )  dup >r 2@ d+ r> 2! ;

: (f+!) ( addr -- ) ( F: r -- )  dup f@ f+ f! ;

: (sf+!) ( addr -- ) ( F: r -- )  dup sf@ f+ sf! ;

: (sc@) ( addr -- n )  c@ c>s ;

: (z@) ( addr -- ) ( F: -- a b )  dup f@ float+ f@ ;

: (z!) ( addr -- ) ( F: a b -- )  dup float+ f! f! ;

: (z+!) ( addr -- ) ( F: a b -- )  dup float+ (f+!) (f+!) ;

\ Defines a field that holds a cell.
: value: ( offset "name" -- offset' )  cell ['] @ ['] ! ['] +! (plain-field) ;

\ Defines a field that holds a byte.
: cvalue: ( offset "name" -- offset' )  1 ['] c@ ['] c! ['] (c+!) (plain-field) ;

\ Defines a field that holds 16 bits.
: wvalue: ( offset "name" -- offset' )  /w ['] w@ ['] w! ['] (w+!) (plain-field) ;

\ Defines a field that holds 32 bits.
: lvalue: ( offset "name" -- offset' )  /l ['] l@ ['] l! ['] (l+!) (plain-field) ;

\ Defines a field that holds a signed byte.
: scvalue: ( offset "name" -- offset' )  1 ['] (sc@) ['] c! ['] (c+!) (plain-field) ;

\ Defines a field that holds 16 bits, signed.
: swvalue: ( offset "name" -- offset' )  /w ['] sw@ ['] w! ['] (w+!) (plain-field) ;

\ Defines a field that holds 32 bits, signed.
: slvalue: ( offset "name" -- offset' )  /l ['] sl@ ['] l! ['] (l+!) (plain-field) ;

\ Defines a field that holds a double.
: 2value: ( offset "name" -- offset' )  2 cells ['] 2@ ['] 2! ['] (d+!) (plain-field) ;

\ Defines a field that holds a float.
: fvalue: ( offset "name" -- offset' )  float ['] f@ ['] f! ['] (f+!) (plain-field) ;

synonym dfvalue: fvalue:

\ Defines a field that holds a 32-bit float.
: sfvalue: ( offset "name" -- offset' )  1 sfloats ['] sf@ ['] sf! ['] (sf+!) (plain-field) ;

\ Defines a field that holds two floats.
: zvalue: ( offset "name" -- offset' )  2 floats ['] (z@) ['] (z!) ['] (z+!) (plain-field) ;

\ Defines a field that holds a heap string, and must start as 0. `+to` appends.
: $value: ( offset "name" -- offset' )  cell ['] $@ ['] $! ['] $+! (plain-field) ;

: (array-field) ( offset fetch to +to "name" -- offset' )
    { fetch store add }  aligned cell ['] $[] fetch store add ['] n/a dup (value-field) ;

\ Defines a field that holds a growing array of cells, and must start as 0. Each use takes an index under the address.
: value[]: ( offset "name" -- offset' )  ['] @ ['] ! ['] +! (array-field) ;

\ The same for an array of heap strings.
: $value[]: ( offset "name" -- offset' )  ['] $@ ['] $! ['] $+! (array-field) ;

\ Defines a field that acts like a deferred word.
: defer: ( offset "name" -- offset' )  aligned cell ['] noop ['] perform ['] ! ['] n/a ['] @ ['] ! (value-field) ;
