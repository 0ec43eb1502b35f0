\ What comes before an underflow happens.
: t 1 . drop drop ; ' t catch .
\ expect: 1 -4
