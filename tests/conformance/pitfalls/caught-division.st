\ A zero divisor is a throw.
: t 1 swap / ; 0 ' t catch . drop
\ expect: -10
