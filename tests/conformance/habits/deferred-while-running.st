\ A word that is running may load the first code that changes `type`.
\ source only: it uses `evaluate`
: hello  ." hello " ;
: spin  100000 0 do  pad 0 type  loop ;
: main  spin  s" :noname 2 min defers type ; is type hello" evaluate  s" hello" evaluate ;
main hello  \ expect: hehehe
