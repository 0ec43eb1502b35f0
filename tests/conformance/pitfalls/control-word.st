\ A program's immediate word may open a structure.
: unless postpone 0= postpone if ; immediate : t unless 1 else 2 then . ; 0 t 5 t
\ expect: 1 2
