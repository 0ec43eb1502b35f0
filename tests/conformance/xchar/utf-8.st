\ The Extended-Character word set, as far as gforth has it.
: text s" aé€😀" ;
: each bounds begin 2dup > while xc@+ . repeat 2drop ;
text each text drop 1+ xc@ .  \ expect: 97 233 8364 128512 233
$7F xc-size . $80 xc-size . $7FF xc-size . $800 xc-size . $FFFF xc-size . $10000 xc-size .  \ expect: 1 2 2 3 3 4
text x-size . text 1 /string x-size . text 3 /string x-size . text 6 /string x-size .  \ expect: 1 2 3 4
text drop dup xchar+ xchar+ over - . dup 10 + xchar- swap - .  \ expect: 3 6
text +x/string type space text x\string- type space text x@+/string . type cr  \ expect: é€😀 aé€ 97 é€😀
$20AC pad 4 xc!+? . . pad - . pad 3 type space $20AC pad 2 xc!+? . . pad - .  \ expect: -1 1 3 € 0 2 0
$E9 xemit $20AC xemit $1F600 xemit 'a' xemit cr  \ expect: é€😀a
text 1- -trailing-garbage nip . text -trailing-garbage nip . s" ab" -trailing-garbage nip .  \ expect: 6 10 2
char € . '€' .  \ expect: 8364 8364
