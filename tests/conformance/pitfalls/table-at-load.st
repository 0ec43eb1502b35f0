\ A table filled while loading is there when the program runs.
: sq 5 0 do i i * , loop ; create tab sq : t cells tab + @ . ; 4 t
\ expect: 16
