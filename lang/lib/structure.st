\ Structures, in the standard's style and in gforth's.

\ A field is a colon definition, so that its offset is a constant to the optimiser.
: (field) ( offset "name" -- )  >r : r> postpone literal postpone + postpone ; ;

\ Defines a word that gives the size of a structure, once `end-structure` has set it.
: begin-structure ( "name" -- addr 0 )  0 value latestxt >body 0 ;

\ Ends a structure.
: end-structure ( addr size -- )  swap ! ;

\ Like `begin-structure`, for a structure that starts with the fields of another, of this size.
: extend-structure ( size "name" -- addr size )  >r begin-structure r> + ;

\ Defines a word that adds the offset to an address, and makes room for size bytes.
: +field ( offset size "name" -- offset' )  over (field) + ;

\ Defines a field of one byte.
: cfield: ( offset "name" -- offset' )  1 +field ;

\ Defines an aligned field of 16 bits.
: wfield: ( offset "name" -- offset' )  waligned /w +field ;

\ Defines an aligned field of 32 bits.
: lfield: ( offset "name" -- offset' )  laligned /l +field ;

\ Defines an aligned field of 64 bits.
: xfield: ( offset "name" -- offset' )  xaligned /x +field ;

\ Defines an aligned field of one cell.
: field: ( offset "name" -- offset' )  aligned cell +field ;

\ Defines an aligned field of two cells.
: 2field: ( offset "name" -- offset' )  aligned 2 cells +field ;

\ Defines an aligned field of one float.
: ffield: ( offset "name" -- offset' )  faligned float +field ;

synonym dffield: ffield:

\ Defines an aligned field of one 32-bit float.
: sffield: ( offset "name" -- offset' )  sfaligned 1 sfloats +field ;

\ Starts a type, which is an alignment and a size.
: struct ( -- align size )  1 0 ;

\ Adds a field of the second type to the first.
: field ( align1 size1 align2 size2 "name" -- align size )
    { align size }  align naligned size +field  swap align max swap ;

\ Like `field`, but makes the word with `create` and keeps the offset in its data field, for a `does>` to use.
: create-field ( align1 size1 align2 size2 "name" -- align size )
    { align size }  align naligned create dup , size +  swap align max swap ;

\ Ends a type, and defines a word that gives it.
: end-struct ( align size "name" -- )  over naligned 2constant ;

\ The type of a byte.
: char% ( -- align size )  1 1 ;

\ The type of a cell.
: cell% ( -- align size )  cell cell ;

\ The type of a double.
: double% ( -- align size )  cell 2 cells ;

\ The type of a float.
: float% ( -- align size )  float float ;

synonym dfloat% float%

\ The type of a 32-bit float.
: sfloat% ( -- align size )  1 sfloats dup ;

\ The size of a type.
: %size ( align size -- size )  nip ;

\ The alignment of a type.
: %alignment ( align size -- align )  drop ;

\ Aligns `here` for a type.
: %align ( align size -- )  drop (align) ;

\ Takes data space for a type.
: %allot ( align size -- addr )  swap (align) (take) ;

\ Takes room for a type from the heap.
: %allocate ( align size -- addr ior )  nip allocate ;

\ Like `%allocate`, but throws the ior.
: %alloc ( align size -- addr )  %allocate throw ;
