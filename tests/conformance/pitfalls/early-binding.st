\ A word keeps calling the definition that it was compiled with.
: a 1 ; : b a ; : a a 10 + ; b . a .
\ expect: 1 11
