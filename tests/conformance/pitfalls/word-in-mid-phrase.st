\ A running word may define another and run it.
: t s" :noname 5 ;" evaluate execute . ; t
\ expect: 5
