\ An uncaught `abort"` shows its text, even after being caught and thrown again.
\ status: 1
\ error: too large (throw -2)
: check 9 > abort" too large" ;
: guarded [ ' check ] literal catch throw ;
1 guarded 1 . 10 guarded 2 .  \ expect: 1
