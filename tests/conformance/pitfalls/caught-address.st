\ A wild address is a throw.
: t @ ; 0 ' t catch . drop
\ expect: -9
