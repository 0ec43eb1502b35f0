\ The library's own names cannot be found, so a program that asks for one defines its own.
\ not gforth: it has a `(field)`
[undefined] (field) [if] : (Field) 42 ; [then]
begin-structure point  field: x  field: y  end-structure
(field) .  point .  0 y .  \ expect: 42 16 8
