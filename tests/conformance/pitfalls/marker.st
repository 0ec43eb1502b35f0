\ A marker takes effect before the next word is looked up.
: x 1 ; marker m : x 2 ; m x .
\ expect: 1
