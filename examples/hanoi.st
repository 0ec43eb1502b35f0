\ The towers of Hanoi: recursion, and locals where the stack would get in the way.

variable moves

: .move ( disc from to -- )
    1 moves +!
    rot ." disc " .  swap emit ."  -> " emit cr ;

: hanoi ( discs source target spare -- )
    { discs source target spare }
    discs 0= if exit then
    discs 1- source spare target recurse
    discs source target .move
    discs 1- spare target source recurse ;

3 'A' 'C' 'B' hanoi
moves ? ." moves" cr

\ expect: disc 1 A -> C
\ expect: disc 2 A -> B
\ expect: disc 1 C -> B
\ expect: disc 3 A -> C
\ expect: disc 1 B -> A
\ expect: disc 2 B -> C
\ expect: disc 1 A -> C
\ expect: 7 moves
