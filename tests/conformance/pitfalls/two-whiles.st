\ A loop may have a second `while`, which ends at a later `then`.
: t begin dup 20 < while dup 7 mod while 1+ repeat 1 else 0 then ; 9 t . .
\ expect: 1 14
