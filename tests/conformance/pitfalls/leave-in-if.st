\ `leave` passes over an open `if`.
: t 9 0 do i 2 = if leave then i . loop 77 . ; t
\ expect: 0 1 77
