\ The heap's tree of holes: free blocks that have been merged with their neighbours.
\
\ It is a radix priority search tree. No hole is larger than its parent, so the root is the largest. The bits of the
\ address at which a hole ends, lowest first, give the path on which it lies. So a hole can be found by its size or
\ by its end, in no more steps than an address has bits, without balancing or recursion.
\
\ After its size, a hole has two links. A link is a cell that holds the address of a hole, or 0.

: (root) ( -- link )  (bins) @ ;

: (left) ( hole -- link )  cell+ ;

: (right) ( hole -- link )  2 cells + ;

: (child) ( hole bit -- link )  0<> cell and + cell+ ;

: (block-end) ( block -- addr )  dup @ + ;

: (hole-size) ( hole | 0 -- size )  dup if @ then ;

\ Each hole on the way that is smaller than the one in hand changes places with it.
: (add-hole) ( block -- )
    (root) (grain) { hole link bit }
    begin  link @ dup while
        dup @ hole @ < if  dup (left) 2@ hole (left) 2!  hole link !  to hole  else drop then
        link @ hole (block-end) bit and (child) to link  bit 2* to bit
    repeat drop
    0 0 hole (left) 2!  hole link ! ;

\ Removes the hole of a link. The larger child takes its place, and so on downwards.
: (take-hole) ( link -- block )
    dup @ dup (left) 2@ { link hole right left }
    begin  left right or while
        left (hole-size) right (hole-size) > if
            left link !  left (left) to link  left (left) 2@  right left (right) !
        else
            right link !  right (right) to link  right (left) 2@  left right (left) !
        then to left to right
    repeat  link off  hole ;

\ Removes the hole that ends at an address, if there is one.
: (take-hole-ending) ( addr -- block | 0 )
    (root) (grain) { end link bit }
    begin  link @ dup while
        dup (block-end) end = if drop link (take-hole) exit then
        end bit and (child) to link  bit 2* to bit
    repeat ;

\ The link of a hole of at least this size, if there is one. Where both children fit, the way leads to the smaller.
: (fitting-hole) ( size -- link | 0 )
    { size }  (root) @ (hole-size) size < if 0 exit then
    (root) begin
        dup @ (left) @ (hole-size) size -  over @ (right) @ (hole-size) size -
        2dup and 0>= while
        u> swap @ swap (child)
    repeat 2drop ;
