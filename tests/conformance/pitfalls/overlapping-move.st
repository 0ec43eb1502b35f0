\ `move` copies as if through a buffer.
create b 1 c, 2 c, 3 c, 4 c, : t 4 0 do b i + c@ . loop ; b b 1+ 3 move t
\ expect: 1 1 2 3
