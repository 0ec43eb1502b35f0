\ A store to `>in` takes effect before the next word is read.
1 . source nip >in ! junk
\ expect: 1
