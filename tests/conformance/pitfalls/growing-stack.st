\ A loop may change the depth on every round.
: t 0 ?do i loop ; : s 0 begin depth 1 > while + repeat ; 100 t s .
\ expect: 4950
