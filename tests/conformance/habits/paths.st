\ Search paths, and the list of loaded files.
\ source only: it writes its files while it loads
: spit ( text name -- )  w/o create-file throw >r r@ write-line throw r> close-file throw ;
s" shelf" $1ff =mkdir throw  s" 5 ." s" shelf/five.fs" spit
s" five.fs" ' included catch . 2drop  \ expect: -514
s" shelf/five.fs" included? .  included-files 2@ nip  \ expect: 0
s" shelf" fpath also-path  require five.fs  \ expect: 5
included-files 2@ nip swap - .  s" shelf/five.fs" included? .  \ expect: 1 -1
create mine 100 path-allot  mine path= a|b  mine path+ shelf  mine .path  \ expect: a b shelf
mine path>string next-path type space 2drop  \ expect: a
s" five.fs" mine open-path-file . type space close-file .  \ expect: 0 shelf/five.fs 0
s" six.fs" mine open-path-file .  \ expect: -514
s" five.fs" open-fpath-file . type space close-file .  \ expect: 0 shelf/five.fs 0
mine clear-path  s" c" mine only-path  mine .path  \ expect: c
fpath= x|y  fpath+ shelf  .fpath  \ expect: x y shelf
